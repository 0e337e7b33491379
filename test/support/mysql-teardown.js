export default async function tearDown() {
  await globalThis.mysql?.remove();
}
