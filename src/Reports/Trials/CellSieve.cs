using System.Text;

namespace TopK.Reports.Trials;

/// <summary>Reads the wanted cells of batches. A cell recurs in many, so it is recognised by its bytes.</summary>
internal sealed class CellSieve(Predicate<Cell> isWanted)
{
    private readonly Dictionary<string, Cell?> known = [];

    /// <summary>The batch's own results lack their cells, which come beside them.</summary>
    public (BatchResult Batch, List<Cell> Cells) Sift(byte[] happened)
    {
        var cells = new List<Cell>();
        return (EventBytes.Batch(happened, Keep), cells);

        bool Keep(ReadOnlySpan<byte> bytes)
        {
            var text = bytes.Length <= 256 ? stackalloc char[bytes.Length] : new char[bytes.Length];
            Encoding.Latin1.GetChars(bytes, text);
            if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var cell))
            {
                cell = Cell.From(CellData.Parser.ParseFrom(bytes));
                known[text.ToString()] = cell = isWanted(cell) ? cell : null;
            }

            if (cell is not null)
            {
                cells.Add(cell);
            }

            return cell is not null;
        }
    }
}
