using TopK.Reports.Printed;
using TopK.Reports.Slices;

namespace TopK.Tests.Reports;

public sealed class PrintedTableTests : IDisposable
{
    private const string Hostile = @"[*a_b & 5% #1 $x^2$ \input{y} ~<i>|`--""";

    private static readonly Lazy<InlineStudy> Grid = new(() => InlineStudy.Of(
        "{name: s, trials: 40, estimators: [mle, rank-centrality], grid: {n: [12, 20], p: 0.7, L: [1, 20, 400], delta: 1, k: 2}}"));

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(0.53249, 0.0071, "0.532", "0.007")]
    [InlineData(0.53249, 0.0123, "0.532", "0.012")]
    [InlineData(0.53249, 0.0096, "0.532", "0.010")]
    [InlineData(0.53249, 0.031, "0.53", "0.03")]
    [InlineData(9601.4, 232, "9,600", "230")]
    [InlineData(-0.0004, 0.05, "0.00", "0.05")]
    [InlineData(-1.996, 0.04, "−2.00", "0.04")]
    [InlineData(3.2149e-11, 4e-14, "3.215e−11", "4e−14")]
    [InlineData(66, 0, "66", "")]
    [InlineData(0.1234567, double.NaN, "0.123457", "")]
    public void A_number_ends_where_its_error_begins(double value, double error, string shown, string shownError) =>
        Assert.Equal((shown, shownError), Rounding.ByError(value, error));

    [Fact]
    public void Every_entry_is_the_summarys_mean_with_its_error_and_its_marks()
    {
        var lines = Table(Grid.Value, "--y l2 --x L --panels n").Markdown.Split('\n');
        var entries = lines.Skip(2).Take(6).SelectMany(line => line.Split('|', StringSplitOptions.TrimEntries)[3..5]).ToList();
        var summary = Row.Parse(Grid.Value.SummaryCsv).OrderBy(row => (row.Whole("n"), row.Whole("L"))).ToList();

        Assert.Equal("|  | L | mle | rank-centrality |", lines[0]);
        Assert.Contains(summary, row => row.Whole("no_mle") > 0);
        Assert.All(summary.Zip(entries), each =>
        {
            var (value, error) = Rounding.ByError(each.First.Number("l2"), each.First.Number("l2_se"));
            Assert.Equal($"{value} ({error}){(each.First.Whole("no_mle") > 0 ? "‡§" : "")}", each.Second);
        });
        Assert.Contains(lines, line => line.StartsWith("‡ In up to", StringComparison.Ordinal));
    }

    [Fact]
    public void A_rate_of_one_still_has_an_error() =>
        Assert.Contains("| 400 | 1.00 (0.04) |", Table(Grid.Value, "--y exact --x L --where n=20").Markdown, StringComparison.Ordinal);

    [Fact]
    public void Trials_that_are_not_computed_are_marked()
    {
        var study = new InlineStudy().Run("{trials: 5000, estimators: mle, grid: {n: 12, p: 1, L: [10, 20], delta: 1, k: 2}}", mostBatches: 1);

        var text = Table(study, "--y accuracy --x L").Markdown;

        Assert.Matches(@"\| 10 \| [^|]+† \|", text);
        Assert.Contains("are missing", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Users_text_stays_text_in_Markdown() => Assert.StartsWith(
        @"| L | \[\*a\_b \& 5% \#1 \$x^2\$ \\input{y} \~\<i\>\|\`--"" | rank-centrality |",
        Table(Grid.Value, "--x L --where n=20", $"mle={Hostile}").Markdown,
        StringComparison.Ordinal);

    [Fact]
    public async Task Users_text_stays_text_in_LaTeX()
    {
        RequireTime();
        Require(OnPath("pdflatex") is not null && OnPath("pdftotext") is not null, "pdflatex and pdftotext");
        Grid.Value.SaveTo(sandbox.PathOf("topk.db"));
        await sandbox.Succeed("table", "s", "--y=linf", "--x=estimator", "--by=L", "--where=n=12", $"--rename=rank-centrality={Hostile} κΩé", "--out=t.tex");
        sandbox.Write("main.tex", @"\documentclass{article}\usepackage{booktabs}\begin{document}\input{t}\end{document}");

        (await sandbox.Launch(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main"]).Finish()).Expect(0);

        var text = (await sandbox.Launch(["pdftotext", "-layout", "main.pdf", "-"]).Finish()).Out;
        Assert.Matches(@"\[\*a.b & 5% #1 .x.+2. \\input\{y\} .+<i>\|.?--""", text);
    }

    [Theory]
    [InlineData("--x estimator --where n=12,L=1", "needs numbers along --x")]
    [InlineData("--x L --versus mle", "does not go with --versus")]
    [InlineData("--x L --y no-mle", "no mean of a metric")]
    public void Slopes_that_mean_nothing_are_refused(string flags, string cause)
    {
        var error = Assert.Throws<BadInputException>(() => new SliceTable(Grid.Value.Stored, Request(flags), withSlopes: true, [], threads: 1));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    private static SliceRequest Request(string flags) => new(flags.Split(' ').Chunk(2).ToDictionary(pair => pair[0][2..], pair => pair[1]));

    private static SliceTable Table(InlineStudy study, string flags, params string[] renames) =>
        new(study.Stored, Request(flags), withSlopes: false, renames, threads: 1);
}
