import type * as Dagre from '@dagrejs/dagre';
import type { Resource } from '@rolebook/hypermedia';
import { Empty, useScreen } from '@rolebook/web';
import type { VNode } from 'preact';
import type { RoleDto } from '../role.dto.js';

type Role = Resource<RoleDto>;
interface Point {
  x: number;
  y: number;
}

const MAX_ROLES = 40;
const MAX_INCLUSIONS = 80;
const MAX_LABEL = 24;
const HEIGHT = 32;

/** The inclusions among the given roles, from left to right. */
export async function drawRoleGraph(roles: readonly Role[], currentId?: number): Promise<VNode> {
  return <RoleGraph dagre={await import('@dagrejs/dagre')} roles={roles} currentId={currentId} />;
}

function RoleGraph({
  dagre: { Graph, layout },
  roles,
  currentId,
}: {
  dagre: typeof Dagre;
  roles: readonly Role[];
  currentId?: number;
}): VNode {
  const { prefix } = useScreen();
  const ids = new Set(roles.map(({ data }) => data.id));
  const edges = roles.flatMap(({ data }) =>
    data.includes.filter((to) => ids.has(to.data.id)).map((to) => ({ from: data, to: to.data })),
  );
  const linked = new Set(edges.flatMap(({ from, to }) => [from.id, to.id]));
  if (edges.length === 0)
    return (
      <Empty>No inclusions. A role that includes another gives its holders that role too.</Empty>
    );
  if (linked.size > MAX_ROLES || edges.length > MAX_INCLUSIONS) {
    return <Empty>These are too many for one picture. Each role's page draws its own part.</Empty>;
  }

  const shown = roles.filter(({ data }) => linked.has(data.id));
  const graph = new Graph().setGraph({
    rankdir: 'LR',
    nodesep: 14,
    ranksep: 48,
    marginx: 2,
    marginy: 2,
  });
  for (const { data } of shown)
    graph.setNode(String(data.id), { width: widthOf(labelOf(data.name)), height: HEIGHT });
  for (const { from, to } of edges) graph.setEdge(String(from.id), String(to.id), {});
  layout(graph);
  const { width, height } = graph.graph();
  const description = edges.map(({ from, to }) => `${from.name} includes ${to.name}`).join('; ');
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
        {shown.map(({ data, links }) => {
          const box: Point & { width: number } = graph.node(String(data.id));
          return (
            <a
              key={data.id}
              href={`${prefix}${links.self}`}
              class={data.id === currentId ? 'node current' : 'node'}
            >
              <rect
                x={box.x - box.width / 2}
                y={box.y - HEIGHT / 2}
                width={box.width}
                height={HEIGHT}
                rx={8}
              />
              <text x={box.x} y={box.y}>
                {labelOf(data.name)}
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
