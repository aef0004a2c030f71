apiVersion: v2
name: topk
description: A campaign of top-K ranking studies, with its coordinators, workers and database.
type: application
version: 0.4.0
appVersion: 0.4.0
kubeVersion: ">=1.25.0-0"
