// Checks the manifests on standard input against the schemas of Kubernetes, KEDA and the Prometheus Operator: wrong types and missing fields.
import { readFileSync } from 'node:fs';
import { parseAllDocuments } from 'yaml';

const extensions = { 'keda.sh': '@kubernetes-models/keda', 'monitoring.coreos.com': '@kubernetes-models/prometheus-operator' };
const objects = parseAllDocuments(readFileSync(0, 'utf8')).map(document => document.toJS());
for (const object of objects) {
  const library = extensions[object.apiVersion.split('/')[0]] ?? 'kubernetes-models';
  // Kustomize wraps long base64 values. The API server accepts that, and this schema does not.
  for (const key in object.kind === 'Secret' ? object.data : {}) object.data[key] = object.data[key].replaceAll('\n', '');
  const models = await import(`${library}/${object.apiVersion}/${object.kind}`);
  try {
    new models[object.kind](object).validate();
  } catch (error) {
    console.error(`${object.kind} ${object.metadata.name}: ${error.message}`);
    process.exitCode = 1;
  }
}
console.log(`${objects.length} objects checked`);
