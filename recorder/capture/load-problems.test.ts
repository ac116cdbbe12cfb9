import { expect, test } from 'vitest';
import { Session } from '../../host/browser/devtools/connection';
import { LoadProblems } from './load-problems';

const WARNING = 'the style sheet a.css did not load';

function sentencesAfter(order: string, headers: object) {
  const session = new Session(() => {});
  const problems = new LoadProblems(session, 'http://localhost/talk.html');
  const events: Record<string, [string, object]> = {
    asked: ['requestWillBeSent', { type: 'Stylesheet', request: { url: 'http://localhost/a.css' } }],
    refused: ['responseReceivedExtraInfo', { statusCode: 404, headers }],
    dropped: ['loadingFailed', { canceled: true }],
  };
  for (const [name, params] of order.split(' ').map((each) => events[each]!))
    session.receive({ method: `Network.${name}`, params: { requestId: '1', ...params } as object });
  return problems.sentences([]);
}

test.each(['asked refused dropped', 'refused asked dropped', 'asked dropped refused'])(
  'a missing style sheet is named, and a withheld one is not, in the order: %s',
  (order) => {
    expect(sentencesAfter(order, {})).toEqual([WARNING]);
    expect(sentencesAfter(order, { 'X-Impresario-Withheld': '1' })).toEqual([]);
  },
);
