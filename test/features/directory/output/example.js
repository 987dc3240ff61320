// A small directory whose every text is one that a careless writer would let run.
export const MARKUP = `</script><img src=x onerror="window.ran=1">]]>'`;
export const FORMULA = '=1+1';

const topic = (path, lists = {}) => ({
  name: path.split('/').at(-1),
  path,
  ...{ pinned: [], authorities: [], hubs: [], pages: [], classified: 0, communities: [], topics: [] },
  ...lists,
});

export const BRIE = { url: 'http://brie.example/?a=1&b="2"', title: 'Brie & crème', summary: 'Soft, white', score: 2 };
export const ODD = [
  { url: 'http://markup.example/', title: MARKUP, summary: `${MARKUP}\u0001`, score: 1 },
  { url: 'javascript:window.ran=1', title: FORMULA, summary: '@SUM(A1)', score: 0.5 },
  { url: 'JavaScript://a.example/%0Awindow.ran=1', title: '&lt;b&gt;', score: 0.25 },
  { url: 'data:text/html,x', title: '', score: 0.1 },
];

export const DIRECTORY = {
  title: `Mine ${MARKUP}`,
  description: MARKUP,
  source: 'taxonomy',
  topics: [
    topic('Food', {
      topics: [
        topic('Food/Cheese', {
          pinned: [{ url: 'http://gone.example/', title: '', verdict: 'in', missing: true }],
          authorities: [BRIE],
          hubs: [BRIE, { url: 'host.example', title: '', score: 1 }],
        }),
      ],
    }),
    topic('<i>Odd', { description: MARKUP, pages: ODD, classified: 4, communities: [{ id: 1, name: MARKUP }] }),
    ...['..', 'CON', 'C++', 'C#', '日本'].map((name) => topic(name)),
  ],
  emerging: [topic('Emerging topics/Hiking', { authorities: [{ url: 'http://hike.example/', title: 'Hike' }] })],
  emergingCount: 1,
};
