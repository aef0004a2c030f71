namespace TopK.Data.Evidence;

/// <summary>Unused columns of few values that set apart rows which should not count: by their words, or by picking out the scores of 0-0.</summary>
internal sealed class VoidRows(Table table, List<int> free) : ISign
{
    private const int MostValues = 32;

    private readonly List<Column> columns = [.. free.Select(column => new Column(column))];
    private long rows, nilRows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void See(in Game game)
    {
        if (!game.IsPlayed)
        {
            return;
        }

        (rows, nilRows) = (rows + 1, nilRows + (game.Points == 0 ? 1 : 0));
        for (var place = columns.Count - 1; place >= 0; place--)
        {
            if (columns[place].Find(table.Row) is { } value)
            {
                (value.Rows, value.NilRows) = (value.Rows + 1, value.NilRows + (game.Points == 0 ? 1 : 0));
            }
            else
            {
                columns.RemoveAt(place);
            }
        }
    }

    public Doubt? Conclude(in Balance balance)
    {
        var suspects = columns.Select(column => (column.Index, Marks: Marks(column), column.Values.Count))
            .Where(suspect => suspect.Marks.Count > 0 && suspect.Marks.Count < suspect.Count)
            .OrderByDescending(suspect => suspect.Marks.Sum(value => value.Rows))
            .ToList();
        if (suspects is not [var (index, marks, _), ..])
        {
            return null;
        }

        List<string> texts = [.. marks.Select(value => value.Text)];
        var scores = marks.TrueForAll(IsAlwaysNil) ? ", all with a score of 0-0" : "";
        return new(
            marks.Min(value => value.FirstLine),
            $"The column {table.Header.Describe(index)} says {Words.List(texts)} in {Words.Count(marks.Sum(value => value.Rows), "row")}{scores}. "
                + "Are those to be left out?",
            [.. Condition.Excluding(table.Header, index, texts), new([.. suspects.Select(suspect => ("ignore", table.Header.Reference(suspect.Index)))])]);
    }

    private static bool IsAlwaysNil(Value value) => value.NilRows == value.Rows;

    private List<Value> Marks(Column column)
    {
        var alwaysNil = column.Values.FindAll(IsAlwaysNil);
        var byScores = IsNoAccident(column, alwaysNil) ? alwaysNil : [];
        return column.Values.FindAll(value => byScores.Contains(value) || UsualNames.MarksAsVoid(table.Header.Simple(column.Index), value.Text));
    }

    private bool IsNoAccident(Column column, List<Value> alwaysNil)
    {
        // A total of goals, or another copy of the result, picks them out as a matter of course.
        var countsGoals = column.Values.Count > 2 && column.Values.TrueForAll(value => Cells.IsNumber(value.Text)) && alwaysNil is [{ Text: "0" }];
        var repeatsResult = alwaysNil.Exists(value => ScoreCell.Share(value.Text) is not null || Cells.IsAny(value.Text, ["d", "x", "draw", "tie"]));
        if (alwaysNil.Count == 0 || countsGoals || repeatsResult)
        {
            return false;
        }

        // Minus the log of the chance that a row is 0-0.
        var surprise = Math.Log((double)rows / nilRows);
        var (marked, otherValues) = (alwaysNil.Sum(value => value.Rows), column.Values.Count - alwaysNil.Count);
        var hasFewValues = otherValues <= 2 && alwaysNil.Count <= 3 && 2 * column.Values.Count <= rows;
        var picksOutAll = marked == nilRows && (hasFewValues || nilRows * surprise > 8 + column.Values.Count);
        var isLikeAStatus = otherValues == 1 || UsualNames.IsStatus(table.Header.Simple(column.Index));
        return picksOutAll || (isLikeAStatus && marked > 1 && marked * surprise > 3) || alwaysNil.Max(value => value.Rows) * surprise > 14;
    }

    private sealed class Value(string text, long firstLine)
    {
        public string Text => text;

        public long FirstLine => firstLine;

        public long Rows { get; set; }

        public long NilRows { get; set; }
    }

    private sealed class Column(int index)
    {
        private readonly TextIndex places = new();
        private Value? last;

        public int Index => index;

        public List<Value> Values { get; } = [];

        /// <summary>Null once it has too many values.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Value? Find(Row row)
        {
            var text = row[index];
            if (last is not null && text.SequenceEqual(last.Text))
            {
                return last;
            }

            return last = places[text] is >= 0 and var place ? Values[place] : Add(text, row.Line);
        }

        private Value? Add(ReadOnlySpan<char> text, long line)
        {
            places.Add(text, Values.Count);
            Values.Add(new(text.ToString(), line));
            return Values.Count > MostValues ? null : Values[^1];
        }
    }
}
