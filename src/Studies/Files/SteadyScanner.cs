using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace TopK.Studies.Files;

/// <summary>
/// YamlDotNet's parser looks ahead twice after an anchored value inside {…}, and so loses the comma that follows it.
/// With this between it and its scanner, a comma stays until it is consumed.
/// </summary>
internal sealed class SteadyScanner(Scanner scanner) : IScanner
{
    public Mark CurrentPosition => scanner.CurrentPosition;

    public Token? Current => scanner.Current;

    public bool MoveNext() => scanner.MoveNext();

    public bool MoveNextWithoutConsuming() => scanner.Current is FlowEntry || scanner.MoveNextWithoutConsuming();

    public void ConsumeCurrent() => scanner.ConsumeCurrent();
}
