namespace TopK.Data.Text;

/// <summary>A reader that passes another's text on, a block at a time.</summary>
internal abstract class TextFilter(TextReader inner) : TextReader
{
    protected TextReader Inner => inner;

    public abstract override int Read(Span<char> buffer);

    public sealed override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
