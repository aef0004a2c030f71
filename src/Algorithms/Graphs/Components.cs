namespace TopK.Algorithms.Graphs;

/// <summary>One component as a graph of its own, with the vertices and edges of the whole that it stands for.</summary>
internal sealed record Subgraph(Graph Graph, int[] Vertices, int[] Edges);

/// <summary>A partition of a graph's vertices into strongly connected components.</summary>
internal sealed record Components(int[] Label, int Count)
{
    /// <summary>Tarjan's algorithm, with an explicit stack because a path of a million vertices would overflow the real one.</summary>
    public static Components Find<TPassage>(Adjacency adjacency, TPassage passage) where TPassage : struct, IPassage
    {
        var n = adjacency.RowCount;
        int[] label = new int[n], order = new int[n], lowest = new int[n], cursor = adjacency.Start[..n];
        Array.Fill(label, -1);
        Stack<int> path = new(), unlabelled = new();
        int visited = 0, count = 0;
        for (var root = 0; root < n; root++)
        {
            if (order[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPeek(out var row))
            {
                if (cursor[row] == adjacency.End(row))
                {
                    Leave(path.Pop());
                }
                else if (cursor[row]++ is var slot && CouldMatter(row, adjacency.Neighbor[slot]) && passage.IsOpen(row, slot))
                {
                    Follow(row, adjacency.Neighbor[slot]);
                }
            }
        }

        return new(label, count);

        void Enter(int vertex)
        {
            order[vertex] = lowest[vertex] = ++visited;
            path.Push(vertex);
            unlabelled.Push(vertex);
        }

        // Asked first, because on a large graph the passage has to fetch its answer from memory.
        bool CouldMatter(int row, int neighbor) => order[neighbor] < lowest[row];

        void Follow(int row, int neighbor)
        {
            if (order[neighbor] == 0)
            {
                Enter(neighbor);
            }
            else if (label[neighbor] < 0)
            {
                lowest[row] = Math.Min(lowest[row], order[neighbor]);
            }
        }

        void Leave(int vertex)
        {
            if (lowest[vertex] < order[vertex])
            {
                lowest[path.Peek()] = Math.Min(lowest[path.Peek()], lowest[vertex]);
                return;
            }

            while (label[vertex] < 0)
            {
                label[unlabelled.Pop()] = count;
            }

            count++;
        }
    }

    /// <summary>The label with the most vertices; among equals, that of the lowest vertex.</summary>
    public int Largest() => Label.CountBy(label => label).MaxBy(component => component.Value).Key;

    /// <summary>Shifts the values of each component to mean zero.</summary>
    public void CenterEach(double[] values)
    {
        var (sums, sizes) = (new double[Count], new int[Count]);
        for (var vertex = 0; vertex < values.Length; vertex++)
        {
            sums[Label[vertex]] += values[vertex];
            sizes[Label[vertex]]++;
        }

        for (var vertex = 0; vertex < values.Length; vertex++)
        {
            values[vertex] -= sums[Label[vertex]] / sizes[Label[vertex]];
        }
    }

    public Subgraph Extract(Graph graph, int label) => Build(
        graph,
        [.. Enumerable.Range(0, graph.VertexCount).Where(vertex => Label[vertex] == label)],
        [.. Enumerable.Range(0, graph.EdgeCount).Where(edge => Label[graph.First[edge]] == label && Label[graph.Second[edge]] == label)]);

    /// <summary>The components that have an edge inside them.</summary>
    public IEnumerable<Subgraph> Split(Graph graph)
    {
        var members = Enumerable.Range(0, graph.VertexCount).ToLookup(vertex => Label[vertex]);
        return Enumerable.Range(0, graph.EdgeCount).Where(edge => Label[graph.First[edge]] == Label[graph.Second[edge]])
            .GroupBy(edge => Label[graph.First[edge]], (label, edges) => Build(graph, [.. members[label]], [.. edges]));
    }

    private static Subgraph Build(Graph graph, int[] vertices, int[] edges)
    {
        var position = vertices.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index);
        int[] Ends(Buffer<int> ends) => Array.ConvertAll(edges, edge => position[ends[edge]]);
        return new(new Graph(vertices.Length, Ends(graph.First), Ends(graph.Second)), vertices, edges);
    }
}
