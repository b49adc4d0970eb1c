import { type Code, js } from '../../compiler/code.js';
import type { Step } from '../../compiler/step.js';
import type { IssueTemplate } from '../../runtime/run.js';

/**
 * Code for an issue whose message `explain` may replace with one that names the cause. It runs only
 * once the step's value has failed, so a valid value pays nothing for it.
 */
export function explainedIssue(
  step: Step,
  general: IssueTemplate,
  explain: (value: unknown) => string | undefined,
): Code {
  Object.freeze(general.params);
  const issueFor = (value: unknown): IssueTemplate => {
    const message = explain(value);
    return message === undefined ? general : { ...general, message };
  };
  return js`${issueFor}(${step.value})`;
}
