using System.CommandLine;
using TopK.Hosting.Clients;
using TopK.Studies.Planning;

namespace TopK.Cli.Commands;

/// <summary>What a store already has of a study file. Looking changes nothing, and creates no store.</summary>
internal sealed class StoredWork(LocalStudy local, IStudySource source, CancellationToken cancellation)
{
    private StudyDefinition Study => local.Study;

    /// <param name="onObstacle">Is told why the store is of no use, and the work is then all of the study.</param>
    public async Task<RemainingWork> ReadAsync(Action<string> onObstacle)
    {
        try
        {
            var ledger = await source.ReadLedgerAsync(Study.Name, cancellation);
            var settings = ledger.Outline.Settings ?? Study.Settings;
            var study = local.AsStoredUnder(settings.Revision);
            if (SettingsConflict.Find(study.Name, settings, study.Settings) is not { } conflict)
            {
                return new(new(study), ledger.Index);
            }

            onObstacle(conflict);
        }
        catch (Exception absence) when (absence is StudyNotFoundException or NoStoreException)
        {
            // A first run.
        }
        catch (TopKException trouble)
        {
            onObstacle(trouble.Message);
        }

        return new(new(Study));
    }

    /// <summary>A renamed file is a new study. This says how to keep the old one's trials, or is null if the store has no such twin.</summary>
    public async Task<string?> DescribeTwinAsync(ParseResult parsed)
    {
        try
        {
            var twin = (await source.DefinitionsUnlessStoredAsync(Study.Name, cancellation)).Find(IsTwin);
            if (twin is null)
            {
                return null;
            }

            var address = source.LocalStore is null ? source.Name : Secrets.Hide(parsed.StoreAddress());
            var command = $"topk merge {Words.ForShell(address)} --study {Words.ForShell(twin.Name)} --as {Words.ForShell(Study.Name)}{parsed.RepeatSource()}";
            return $"The store has this very study under the name '{twin.Name}'. To take its trials, and not compute them again:\n  {command}";
        }
        catch (TopKException)
        {
            // It is only a hint. Whoever needs the store says what is wrong with it.
            return null;
        }
    }

    private bool IsTwin(StoredDefinition other) => (local.AsStoredUnder(other.Revision) with { Name = other.Name }).Fingerprint() == other.Fingerprint;
}
