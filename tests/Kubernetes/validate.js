// Checks the manifests on standard input against the Kubernetes and KEDA schemas: wrong types and missing fields.
import { readFileSync } from 'node:fs';
import { parseAllDocuments } from 'yaml';

const objects = parseAllDocuments(readFileSync(0, 'utf8')).map(document => document.toJS());
for (const object of objects) {
  const library = object.apiVersion.startsWith('keda.sh') ? '@kubernetes-models/keda' : 'kubernetes-models';
  const models = await import(`${library}/${object.apiVersion}/${object.kind}`);
  try {
    new models[object.kind](object).validate();
  } catch (error) {
    console.error(`${object.kind} ${object.metadata.name}: ${error.message}`);
    process.exitCode = 1;
  }
}
console.log(`${objects.length} objects checked`);
