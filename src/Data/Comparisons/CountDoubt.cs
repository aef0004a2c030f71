namespace TopK.Data.Comparisons;

/// <summary>Watches an unused column that is named like a count, and asks about it unless its values show that it changes nothing.</summary>
internal sealed class CountDoubt(Table table, int column)
{
    // Fewer could be counts that happen to rise by one.
    private const int RowsOfARunningNumber = 5;

    private readonly bool countsTies = UsualNames.IsTies(table.Header.Simple(column));
    private UnclearFileException? question;
    private bool isRunningNumber = true;
    private double last = double.NaN;
    private long rows;

    public static CountDoubt[] Among(Table table, IEnumerable<int> free) =>
    [
        .. from column in free
           let name = table.Header.Simple(column)
           where UsualNames.IsCount(name) || (UsualNames.IsTies(name) && UsualNames.IsPlural(name))
           where !table.Values(column).Any(value => !Cells.IsNumber(value) && Cells.Truth(value) is null)
           select new CountDoubt(table, column),
    ];

    /// <param name="comparisons">How many the row is taken to hold.</param>
    public void See(double comparisons)
    {
        var text = table.Row[column];
        var hasValue = Cells.TryParse(text, out var value);
        isRunningNumber &= hasValue && (rows++ == 0 ? value is 0 or 1 : value == last + 1);
        last = value;
        var matters = countsTies ? Cells.Truth(text) != false : hasValue && value != 1 && value != comparisons;
        if (matters)
        {
            question ??= Ask();
        }

        if (question is not null && !isRunningNumber)
        {
            throw question;
        }
    }

    public void Conclude()
    {
        if (question is not null && rows < RowsOfARunningNumber)
        {
            throw question;
        }
    }

    private UnclearFileException Ask()
    {
        var (name, shown) = (table.Header.Reference(column), table.Header.Describe(column));
        var ignore = Answer.Of(("ignore", name));
        if (!countsTies)
        {
            return table.Ask($"Does the column {shown} say how often each row counts?", Answer.Of(("count", name)), ignore);
        }

        return table.Values(column).All(value => Cells.Truth(value) is not null)
            ? table.Ask($"Does the column {shown} mark the rows that are ties?", Answer.Of(("ties", name)), ignore)
            : table.Ask($"The column {shown} seems to count ties, which needs the wins in --wins-a and --wins-b. Does it mean something else?", ignore);
    }
}
