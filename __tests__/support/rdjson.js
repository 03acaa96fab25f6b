// The fields of reviewdog's DiagnosticResult message (proto/rdf/reviewdog.proto in its repository), as a JSON Schema.
// reviewdog publishes no npm package with it. Lines and columns count from 1, and no other field is allowed.
const message = (properties, required = []) => ({ type: 'object', properties, required, additionalProperties: false });
const list = (items) => ({ type: 'array', items });
const text = { type: 'string' };
const ordinal = { type: 'integer', minimum: 1 };

const position = message({ line: ordinal, column: ordinal });
const range = message({ start: position, end: position }, ['start']);
const source = message({ name: text, url: text }, ['name']);
const severity = { enum: ['UNKNOWN_SEVERITY', 'ERROR', 'WARNING', 'INFO'] };

const diagnostic = message(
  {
    message: text,
    location: message({ path: text, range }, ['path']),
    severity,
    source,
    code: message({ value: text, url: text }, ['value']),
    suggestions: list(message({ range, text }, ['range', 'text'])),
    original_output: text,
  },
  ['message', 'location'],
);

export const RDJSON = message({ diagnostics: list(diagnostic), source, severity }, ['diagnostics']);
