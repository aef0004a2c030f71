namespace TopK.Data.Evidence;

/// <summary>An unused column that is named like a count, unless its values show that it changes nothing.</summary>
internal sealed class CountColumn(Table table, int column) : ISign
{
    private readonly bool countsTies = UsualNames.IsTies(table.Header.Simple(column));
    private long? firstThatMatters;

    public static IEnumerable<ISign> Among(Table table, IEnumerable<int> free) =>
        from column in free
        let name = table.Header.Simple(column)
        where UsualNames.IsCount(name) || (UsualNames.IsTies(name) && UsualNames.IsPlural(name))
        where !table.Values(column).Any(value => !Cells.IsNumber(value) && Cells.Truth(value) is null)
        where !table.NumbersItsRowsIn(column) || table.Sample[0][column] is not ("0" or "1")
        select new CountColumn(table, column);

    public void See(in Game game)
    {
        var text = table.Row[column];
        if (firstThatMatters is null
            && (countsTies ? Cells.Truth(text) != false : Cells.TryParse(text, out var value) && value != 1 && value != game.WinsOfA + game.WinsOfB))
        {
            firstThatMatters = table.Row.Line;
        }
    }

    public Doubt? Conclude(in Balance balance)
    {
        if (firstThatMatters is not { } line)
        {
            return null;
        }

        var (name, shown) = (table.Header.Reference(column), table.Header.Describe(column));
        var ignore = Answer.Of(("ignore", name));
        if (!countsTies)
        {
            return new(line, $"Does the column {shown} say how often each row counts?", Answer.Of(("count", name)), ignore);
        }

        return table.Values(column).All(value => Cells.Truth(value) is not null)
            ? new(line, $"Does the column {shown} mark the rows that are ties?", Answer.Of(("ties", name)), ignore)
            : new(line, $"The column {shown} seems to count ties, which needs the wins in --wins-a and --wins-b. Does it mean something else?", ignore);
    }
}
