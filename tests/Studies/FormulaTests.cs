using TopK.Studies.Formulas;

namespace TopK.Tests.Studies;

public class FormulaTests
{
    [Theory]
    [InlineData("1 + 2 * 3 ^ 2", 19)]
    [InlineData("-2^2", -4)]
    [InlineData("2^-1", 0.5)]
    [InlineData("2^3^2", 512)]
    [InlineData("8 / 4 / 2 - 1 - 1", -1)]
    [InlineData("floor(log(8) / log(2)) + ceil(0.1 * 30)", 6)]
    [InlineData("choose(n, 2) + min(n, 3) * max(1, sqrt(4))", 51)]
    [InlineData("exp(1.5e0) * n^0.5", 14.172345235253648)]
    [InlineData("log(0)", double.NaN)]
    [InlineData("1 / (1 / 0)", double.NaN)]
    [InlineData("n > 3 and not n >= 11", 1)]
    [InlineData("not log(-1) < 3", double.NaN)]
    [InlineData("log(-1) < 3 or n == 10", 1)]
    public void It_has_the_usual_value(string text, double value) => Assert.Equal(value, Formula.Parse(text).ValueAt(_ => 10), 1e-7);

    [Fact]
    public void A_formula_and_its_value_are_one_cell()
    {
        var byFormula = InlineStudy.Of("""
            trials: 3
            grid: {k: floor(n / 10), delta: 1 / sqrt(L), n: [20, 40], L: [4, k * 8], p: log(n)^2 / n, adversary: "hubs:count=n/10"}
            """);
        var byValue = InlineStudy.Of("""
            trials: 3
            grid:
              - {n: 20, p: 0.448721, k: 2, adversary: "hubs:count=2", L: 4, delta: 0.5}
              - {n: 20, p: 0.448721, k: 2, adversary: "hubs:count=2", L: 16, delta: 0.25}
              - {n: 40, p: 0.340196, k: 4, adversary: "hubs:count=4", L: 4, delta: 0.5}
              - {n: 40, p: 0.340196, k: 4, adversary: "hubs:count=4", L: 32, delta: 0.176777}
            """);

        Assert.Equal(byValue.TrialsCsv, byFormula.TrialsCsv);
    }

    [Theory]
    [InlineData("n: 10, p: 1, L: k, k: L + 1", "go round in a circle: k needs L needs k")]
    [InlineData("n: 10, p: 1, L: 2 * m, k: 1", "'m' is none of n, p, L, delta, k")]
    [InlineData("n: [10, 20], p: 1, L: 1, k: ceil(log(n - 20))", "has no value at n=10")]
    [InlineData("n: [10, 15], p: 1, L: 1, k: n / 10", "not 1.5. That is 'n / 10' at n=15. Round it with floor or ceil.")]
    [InlineData("n: 10, p: 1, L: sin(n), k: 1", "there is no function 'sin'")]
    [InlineData("n: 10, p: 1, L: (n + 1, k: 1", "it ends too soon")]
    [InlineData("n: 10, p: 1, L: 2 * k", "needs 'k'")]
    [InlineData("n: 10, p: {log-factor: 2}, L: ceil(1 / p), k: 1", "not by a search or a log-factor")]
    public void A_mistake_is_named_with_its_cell(string grid, string cause) => Assert.Contains(
        cause, Assert.Throws<BadInputException>(() => StudyOf($"{{trials: 1, grid: {{{grid}, scores: linear}}}}")).Message, StringComparison.Ordinal);

    [Fact]
    public void Its_length_is_limited() => Assert.Throws<FormatException>(() => Formula.Parse($"{new string('(', 5000)}1{new string(')', 5000)}"));
}
