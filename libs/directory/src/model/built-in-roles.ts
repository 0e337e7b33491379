export const ADMIN = 1;
export const USER = 2;
export const GUEST = 3;

export function isBuiltIn(role: { id: number }): boolean {
  return role.id <= GUEST;
}
