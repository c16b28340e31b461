// Writes docs/api from the doc comments: a Markdown page for each entry point.
import { Application, Converter, type ProjectReflection, type TypeDocOptions } from "typedoc";
import type { PluginOptions } from "typedoc-plugin-markdown";
import { type EntryPoint, publishedPackages } from "./published.js";

const entryPoints: EntryPoint[] = publishedPackages(process.cwd()).flatMap(
  (each) => each.entryPoints,
);

const options: TypeDocOptions & PluginOptions = {
  name: "API reference",
  entryPoints: entryPoints.map(({ source }) => source),
  out: "docs/api",
  readme: "none",
  plugin: ["typedoc-plugin-markdown"],
  router: "module",
  flattenOutputFiles: true,
  excludeScopesInPaths: true,
  hidePageHeader: true,
  useCodeBlocks: true,
  parametersFormat: "table",
  interfacePropertiesFormat: "table",
  classPropertiesFormat: "table",
  enumMembersFormat: "table",
  typeDeclarationFormat: "table",
  excludeExternals: true,
  excludeInternal: true,
  disableSources: true,
  // `pnpm check` checks the types.
  skipErrorChecking: true,
  // A type that users never have to name is left unexported on purpose.
  validation: { notExported: false },
};

const app: Application = await Application.bootstrapWithPlugins(options);
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  for (const page of project.children ?? []) {
    const file = project.getSymbolIdFromReflection(page)?.fileName;
    page.name = entryPoints.find(({ source }) => source === file)?.specifier ?? page.name;
  }
});
const project: ProjectReflection | undefined = await app.convert();
if (project) {
  app.validate(project);
  await app.generateOutputs(project);
}
if (!project || app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
