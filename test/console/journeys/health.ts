import { feed, madeClick } from '../../clicks/made-clicks';
import { button, expectAccessible, openPageAs } from '../../support/browser';
import type { Client } from '../../support/client';
import type { Platform } from '../../support/platform';

export function healthJourneys(getPlatform: () => Platform): void {
  let platform: Platform;
  let admin: Client;
  beforeAll(() => {
    [platform, admin] = [getPlatform(), getPlatform().client];
  });

  it('shows the lag and an unfinished rebuild while the projector is down, and their end when it is back', async () => {
    const page = await openPageAs(admin, 'admin');
    await page.goto('/settings/health');
    const linkList = page.getByRole('group', { name: 'Link list' });
    await linkList.getByText('Up to date').waitFor();
    const readers = page.getByRole('group', { name: 'Other readers' });
    await readers.filter({ hasText: 'webhooks0 behind' }).waitFor();
    await platform.kill('projector');
    await admin.expect(201, 'POST', '/v1/api-keys', { name: 'An event', role: 'viewer' });
    await linkList.getByText('1 behind').waitFor();
    expect(await readers.textContent()).toContain('webhooks1 behind');
    await button(page, 'Rebuild routes').click();
    await page.getByText(/^0 of \d+ events/).waitFor();
    expect(await page.getByRole('progressbar').getAttribute('aria-valuenow')).toBe('0');
    await expectAccessible(page);

    await platform.start('projector');
    await page.getByText('Finished.').waitFor();
    await linkList.getByText('Up to date').waitFor();
  });

  it('rebuilds the statistics from the stored clicks', async () => {
    const { id } = await admin.link({ url: 'https://example.com/' });
    await feed(platform, [madeClick(id, Date.now() - 86_400_000)]);
    await platform.sql('update click_rollups set clicks = 7');
    const clicks = async () => (await admin.get(`/v1/links/${id}/stats`)).clicks;
    expect(await clicks()).toBe(7);
    const page = await openPageAs(admin, 'admin');
    await page.goto('/settings/health');
    await button(page, 'Rebuild statistics').click();
    await page.getByText('Finished.').waitFor();
    expect(await clicks()).toBe(1);
  });

  it('finds a row that the link list has lost, and repairs it only when asked', async () => {
    const { id } = await admin.link({ url: 'https://example.com/lost-row' });
    await platform.sql('delete from link_list where id = $1', [id]);
    const listed = async () => (await admin.get('/v1/links?q=lost-row')).items.length;
    const page = await openPageAs(admin, 'admin');
    await page.goto('/settings/health');
    await button(page, 'Verify').click();
    const result = page.getByRole('group', { name: 'Result: Link list' });
    await result.filter({ hasText: '1 missingDiffers' }).waitFor();
    expect(await listed()).toBe(0);
    await expectAccessible(page);
    await button(page, 'Repair').click();
    await result.getByText('Repaired').waitFor();
    expect(await listed()).toBe(1);
  });
}
