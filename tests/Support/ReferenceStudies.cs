namespace TopK.Tests.Support;

/// <summary>Reference files whose rows each have a grid, an estimator, and means with their standard errors.</summary>
internal static class ReferenceStudies
{
    /// <summary>Each mean must be met within four combined standard errors, plus 0.002.</summary>
    public static void AssertMet(string file, int trials)
    {
        Assert.All(Reference(file), known =>
        {
            var metrics = known.Columns.Where(column => known.Columns.Contains($"{column}_se") && known[column].Length > 0).ToList();
            var study = $"{{trials: {trials}, metrics: [{string.Join(", ", metrics)}], estimators: '{known["estimator"]}', grid: {known["grid"]}}}";
            var row = Row.Parse(InlineStudy.Of(study).SummaryCsv).Single();
            Assert.NotEmpty(metrics);
            foreach (var metric in metrics)
            {
                var allowed = (4 * double.Hypot(known.Number($"{metric}_se"), row.Number($"{metric}_se"))) + 0.002;
                TestContext.Current.TestOutputHelper.WriteLine($"{study}: {metric} {row[metric]} against {known[metric]}, allowed {allowed:F4}");
                Assert.Equal(known.Number(metric), row.Number(metric), allowed);
            }
        });
    }
}
