using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;
using TopK.Reports.Figures;
using TopK.WorkerNode;

namespace TopK.Hosting;

internal sealed class ModelFacts : IModelFacts
{
    private const double MostEdgesDrawn = 1e6;

    public double Kappa(Cell cell)
    {
        var scores = Catalog.Scores.Create(cell.Scores).Scores(cell.N, cell.K, (double)cell.Delta);
        return Math.Exp(scores[0] - scores[^1]);
    }

    public IEnumerable<(int A, int B, bool IsAdded)>? Edges(Basis basis, Cell cell)
    {
        if (GraphModel.ExpectedEdges(cell.N, cell.P, cell.Adversary) > MostEdgesDrawn)
        {
            return null;
        }

        var graph = new TrialGraph(TrialModels.Graph(basis, cell), replicate: 0, Compute.Serial);
        return Enumerable.Range(0, graph.Full.EdgeCount).Select(edge => (graph.Full.First[edge], graph.Full.Second[edge], edge >= graph.Original.EdgeCount));
    }
}
