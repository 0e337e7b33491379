export default async function tearDown() {
  await globalThis.mariadb?.remove();
}
