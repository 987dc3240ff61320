// The small pieces that views are laid out with.
import type { ComponentChildren } from 'preact';
import { useCategoryColours } from '../colours.js';

interface CardProps {
  title: ComponentChildren;
  /** Says in a line what the card shows. */
  hint?: ComponentChildren;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export const Card = ({ title, hint, actions, children }: CardProps) => (
  <section class="card">
    <header>
      <div>
        <h2>{title}</h2>
        {hint && <p class="hint">{hint}</p>}
      </div>
      {actions}
    </header>
    {children}
  </section>
);

type Fact = [name: string, value: ComponentChildren, meaning?: string];

export const Facts = ({ facts }: { facts: (Fact | '' | undefined)[] }) => (
  <dl class="facts">
    {facts
      .filter((fact) => typeof fact === 'object')
      .map(([name, value, meaning]) => (
        <div key={name} title={meaning}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
  </dl>
);

/** `tone` is a class that gives the colour. */
export const Bar = ({ share, tone = '' }: { share: number; tone?: string }) => (
  <span class={`bar ${tone}`}>
    <span style={{ width: `${100 * Math.min(1, Math.max(0, share || 0))}%` }} />
  </span>
);

export const Dot = ({ colour }: { colour: string }) => <span class="dot" style={{ background: colour }} />;

export function CategoryTag({ category }: { category: string | undefined }) {
  const colourOf = useCategoryColours();
  if (!category) return null;
  return (
    <span class="tag" title={category}>
      <Dot colour={colourOf(category)} />
      <bdi>{category}</bdi>
    </span>
  );
}
