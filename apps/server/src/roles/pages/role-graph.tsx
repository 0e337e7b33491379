import type * as Dagre from '@dagrejs/dagre';
import { Empty, useScreen, useText } from '@rolebook/web';
import type { VNode } from 'preact';
import { type Inclusion, type Picture, rolesIn } from './role-neighbourhood.js';

interface Point {
  x: number;
  y: number;
}

const MAX_LABEL = 24;
const HEIGHT = 32;

/** From left to right. */
export async function drawRoleGraph(picture: Picture, currentId?: number): Promise<VNode> {
  const dagre = picture.inclusions.length > 0 ? await import('@dagrejs/dagre') : undefined;
  return <GraphWithNotes {...picture} dagre={dagre} currentId={currentId} />;
}

function GraphWithNotes({
  inclusions,
  omitted,
  dagre,
  currentId,
}: Picture & Partial<Props>): VNode {
  const t = useText();

  if (inclusions.length + omitted === 0)
    return (
      <Empty>
        {t('No inclusions. A role that includes another gives its holders that role too.')}
      </Empty>
    );
  const advice = currentId
    ? t('Open a role to go on from there.')
    : t('These are of the roles listed above: search for others, or open one.');
  return (
    <>
      {dagre && <RoleGraph dagre={dagre} edges={inclusions} currentId={currentId} />}
      {omitted > 0 && (
        <p class="more hint">
          {t('{count, plural, one {# more inclusion} other {# more inclusions}} not drawn.', {
            count: omitted,
          })}{' '}
          {advice}
        </p>
      )}
    </>
  );
}

interface Props {
  dagre: typeof Dagre;
  edges: readonly Inclusion[];
  currentId?: number;
}

function RoleGraph({ dagre: { Graph, layout }, edges, currentId }: Props): VNode {
  const { prefix } = useScreen();
  const t = useText();

  const shown = rolesIn(edges).toSorted((a, b) => a.id - b.id);
  const graph = new Graph().setGraph({
    rankdir: 'LR',
    nodesep: 14,
    ranksep: 48,
    marginx: 2,
    marginy: 2,
  });
  for (const role of shown)
    graph.setNode(String(role.id), { width: widthOf(labelOf(role.name)), height: HEIGHT });
  for (const { from, to } of edges) graph.setEdge(String(from.id), String(to.id), {});
  layout(graph);
  const { width, height } = graph.graph();
  const description = edges
    .map(({ from, to }) => t('{role} includes {other}', { role: from.name, other: to.name }))
    .join('; ');
  return (
    <div class="graph">
      <svg
        width={width}
        height={height}
        viewBox={`0 0 ${width} ${height}`}
        role="group"
        aria-label={description}
      >
        <marker
          id="arrow"
          viewBox="0 0 8 8"
          refX={8}
          refY={4}
          markerWidth={6}
          markerHeight={6}
          orient="auto"
        >
          <path d="M0 0 8 4 0 8Z" />
        </marker>
        {edges.map(({ from, to }, n) => (
          <path
            key={n}
            class="edge"
            d={curveThrough(graph.edge(String(from.id), String(to.id)).points)}
            marker-end="url(#arrow)"
          />
        ))}
        {shown.map((role) => {
          const box: Point & { width: number } = graph.node(String(role.id));
          return (
            <a
              key={role.id}
              href={`${prefix}/roles/${role.id}`}
              class={role.id === currentId ? 'node current' : 'node'}
            >
              <rect
                x={box.x - box.width / 2}
                y={box.y - HEIGHT / 2}
                width={box.width}
                height={HEIGHT}
                rx={8}
              />
              <text x={box.x} y={box.y}>
                {labelOf(role.name)}
              </text>
            </a>
          );
        })}
      </svg>
    </div>
  );
}

function labelOf(name: string): string {
  const characters = Array.from(name);
  return characters.length > MAX_LABEL ? `${characters.slice(0, MAX_LABEL - 1).join('')}…` : name;
}

/** The labels are set in a fixed-width font, in which East Asian characters take two places. */
function widthOf(label: string): number {
  return 24 + 7.5 * label.replace(/[\u1100-\u{10ffff}]/gu, '  ').length;
}

function curveThrough(points: Point[]): string {
  const steps = points.map(({ x, y }, n) => {
    const next = points[n + 1];
    if (n === 0 || !next) return `${n === 0 ? 'M' : 'L'}${x} ${y}`;
    return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  return steps.join('');
}
