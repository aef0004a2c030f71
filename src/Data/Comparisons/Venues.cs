namespace TopK.Data.Comparisons;

/// <summary>Says in which rows the first side is at home.</summary>
internal sealed class Venues
{
    private static readonly string[] UsualNames = ["neutral", "isneutral", "neutralsite", "neutralvenue", "neutralground"];

    private readonly Table table;
    private long neutralRows;

    public Venues(Table table, Layout layout, ReadOptions options)
    {
        if (layout.Kind == OutcomeKind.Order || table.Header == MatrixRows.Header)
        {
            throw table.Error("--home needs a column of home sides and one of visitors. Here the order of the items says only who won.");
        }

        this.table = table;
        var free = table.Header.Columns.Except(NamedColumns.Listed(table.Header, options, "ignore"));
        Neutral = options["neutral"] is { } given
            ? table.Header.Resolve(given)
            : free.FirstOrDefault(column => UsualNames.Contains(table.Header.Simple(column)), Header.Missing);
        Home = layout.A;
    }

    public int Neutral { get; }

    public string Note => $"The items in {table.Header.Describe(Home)} are at home"
        + (Neutral == Header.Missing ? " in every row." : $", but for {Words.Count(neutralRows, "row")} marked in {table.Header.Describe(Neutral)}.");

    private int Home { get; }

    public int OfRow()
    {
        var isNeutral = Cells.Truth(table.Row[Neutral])
            ?? throw table.Error($"{table.Header.Describe(Neutral)} must be true or false, or 1 or 0, not {Words.Quoted(table[Neutral])}.");
        neutralRows += isNeutral ? 1 : 0;
        return isNeutral ? 0 : 1;
    }
}
