// The site's style.css. It follows the reader's choice of light or dark.
export const STYLE = `:root {
  color-scheme: light dark;
  --page: #faf9f6; --card: #fff; --line: #e3e0d8; --ink: #1f2328; --faint: #5f6670; --link: #0f5cab; --address: #2c7048;
  --width: 72rem;
}
@media (prefers-color-scheme: dark) {
  :root { --page: #14171b; --card: #1c2026; --line: #30363e; --ink: #e4e7eb; --faint: #9ba3ae; --link: #82b8f5; --address: #7fc79b; }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  display: flex; flex-direction: column; min-height: 100vh; margin: 0;
  background: var(--page); color: var(--ink); overflow-wrap: anywhere;
  font: 1rem/1.5 system-ui, -apple-system, "Segoe UI", Roboto, sans-serif;
}
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
ol, ul { margin: 0; padding: 0; list-style: none; }
small { color: var(--faint); font-size: .82rem; font-weight: 400; }

header, main, footer { padding: .8rem max(1.25rem, (100% - var(--width)) / 2); }
header, footer { display: flex; flex-wrap: wrap; gap: .5rem 2rem; align-items: center; justify-content: space-between; }
header { background: var(--card); border-bottom: 1px solid var(--line); }
header a { color: inherit; font-weight: 650; }
input {
  flex: 0 1 22rem; padding: .4rem .9rem; border: 1px solid var(--line); border-radius: 2rem;
  background: var(--page); color: inherit; font: inherit;
}
main { flex: 1; padding-block: 1.5rem 3rem; }
footer { border-top: 1px solid var(--line); color: var(--faint); font-size: .85rem; }

nav li { display: inline; color: var(--faint); font-size: .9rem; }
nav li + li::before { content: "›"; margin: 0 .5rem; }
h1 { margin: .5rem 0 .25rem; font: 600 2.2rem/1.2 Charter, "Iowan Old Style", Georgia, serif; }
h2 {
  display: flex; flex-wrap: wrap; column-gap: .7rem; align-items: baseline;
  margin: 2rem 0 .25rem; padding-bottom: .4rem; border-bottom: 1px solid var(--line); font-size: 1.1rem;
}
.lead { max-width: 48rem; margin: .25rem 0; color: var(--faint); font-size: 1.05rem; }
.size { margin: .25rem 0; color: var(--faint); font-size: .9rem; }

.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(19rem, 100%), 1fr)); gap: 1rem; margin-top: 1.25rem; }
.cards li { padding: .9rem 1.1rem; border: 1px solid var(--line); border-radius: .6rem; background: var(--card); }
.cards h3 { display: flex; gap: 1rem; align-items: baseline; justify-content: space-between; margin: 0; font-size: 1.05rem; }
.cards small { flex: none; }
.cards p { overflow: hidden; margin: .15rem 0 0; color: var(--faint); font-size: .88rem; text-overflow: ellipsis; white-space: nowrap; }
.emerging .cards li { border-style: dashed; background: none; }

.lists { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); column-gap: 3rem; }
.pinned, .pages { grid-column: 1 / -1; }
.pinned ol, .pages ol { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); column-gap: 3rem; }
.pinned .title::before { content: "★ "; color: #c58a00; }
#results { max-width: 48rem; }
section ol li { padding: .5rem 0; }
section ol p { margin: 0; color: var(--faint); font-size: .88rem; }
.title { font-weight: 550; }
.address { overflow: hidden; color: var(--address); font-size: .82rem; text-overflow: ellipsis; white-space: nowrap; }
.title, section ol p { display: -webkit-box; overflow: hidden; -webkit-box-orient: vertical; -webkit-line-clamp: 2; }
.communities ul { display: flex; flex-wrap: wrap; gap: .5rem; margin-top: .9rem; }
.communities li { padding: .15rem .8rem; border: 1px solid var(--line); border-radius: 1rem; background: var(--card); font-size: .88rem; }
@media (max-width: 46rem) {
  .lists, .pinned ol, .pages ol { grid-template-columns: minmax(0, 1fr); }
  input { flex-grow: 1; }
}
`;
