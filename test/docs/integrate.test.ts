import { runExamples } from '../support/doc-examples';
import { startServerProcess } from '../support/server-process';

test('the examples of docs/integrate.md give what they show', async () => {
  const server = await startServerProcess({ env: { ADIT_WEBHOOKS_ALLOW_PRIVATE: 'true' } });
  await runExamples('docs/integrate.md', server);
});
