import * as vscode from 'vscode';
class Base { async init() { await load(); } start() { this.init(); } }
class Fixed extends Base { init() {} }
export async function copy(stream) { await stream.forEach(async chunk => { await write(chunk); }); }
export const form = <Form onSubmit={async () => { await save(); }} />;
vscode.window.showInformationMessage('Reload?').then(answer => reload(answer));
it('loads', () => { load().then(value => expect(value).toBe(1)); });
fastify.get('/', async (req, res) => { res.send(await load()); });
