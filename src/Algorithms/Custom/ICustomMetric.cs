namespace TopK.Algorithms.Custom;

/// <summary>A metric of your own. Its constructor's arguments are parameters.</summary>
public interface ICustomMetric
{
    /// <summary>Whether it is also taken of the fit that stands in where no MLE exists. That suits a metric of ranks, and not one of errors.</summary>
    bool MeasuresStandIns => false;

    /// <summary>Returns a finite number, or NaN where the metric is not defined.</summary>
    double Measure(ResultData result);
}
