import type { VNode } from 'preact';

const PATHS = {
  self: 'M3 9.5 10 3l7 6.5M5 8v9h10V8',
  users:
    'M8 9a3 3 0 1 0 0-6 3 3 0 0 0 0 6Zm-6 8c0-3 2.5-5 6-5s6 2 6 5M13 3.3a3 3 0 0 1 0 5.4m3 4.3c1.3.9 2 2.2 2 4',
  roles: 'M10 2.5 4 5v4.5c0 3.8 2.4 6.6 6 8 3.6-1.4 6-4.2 6-8V5l-6-2.5ZM7.5 10l1.8 1.8L12.7 8',
  audit: 'M10 17.5a7.5 7.5 0 1 0 0-15 7.5 7.5 0 0 0 0 15ZM10 6v4l2.7 1.7',
  me: 'M10 10a3.3 3.3 0 1 0 0-6.6A3.3 3.3 0 0 0 10 10Zm-6 7c.5-2.7 2.7-4.2 6-4.2s5.5 1.5 6 4.2',
};

export function Icon({ name }: { name: keyof typeof PATHS }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
