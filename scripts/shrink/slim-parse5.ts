import type { Plugin } from 'vite';

const COMPILED_ENUM = /var (\w+);\n\(function \(\1\) \{\n([^]*?)\}\)\(\1 \|\| \(\1 = \{\}\)\);/g;
const MEMBER = /\["(\w+)"\] = (-?\d+|"[^"]*")/g;
const ERROR_REPORT = /\b\w+\._err\(.*\);$/gm;

/**
 * Turns the enums that parse5 ships compiled back into TypeScript's, whose values the bundler can inline, and takes
 * out its reports of malformed HTML, which nothing listens to.
 */
export function slimParse5(): Plugin {
  return {
    name: 'slim-parse5',
    transform: {
      filter: { id: /[\\/]parse5[\\/]dist[\\/].+\.js$/ },
      handler: (code) => ({
        moduleType: 'ts',
        code: code.replace(ERROR_REPORT, ';').replace(COMPILED_ENUM, (_whole, name: string, body: string) => {
          const members = [...body.matchAll(MEMBER)].map(([, member, value]) => `${member} = ${value}`);
          return `enum ${name} { ${members.join()} }`;
        }),
      }),
    },
  };
}
