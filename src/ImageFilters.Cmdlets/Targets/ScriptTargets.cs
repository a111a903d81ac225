namespace ImageFilters.Cmdlets;

/// <summary>
/// Finds out from the paths that a -Path script block gives whether it names each page of a source, or the source as a whole.
/// For that, a source's first page waits for its second.
/// </summary>
/// <param name="export">Gets the pages.</param>
/// <param name="run">The export's.</param>
/// <param name="runScript">Gives the path for a picture; null if the script fails for it.</param>
internal sealed class ScriptTargets(FileExport export, Run run, Func<RasterImage, string?> runScript)
{
    /// <summary>Each holds a picture.</summary>
    private const int MostWaiting = 8;

    private readonly OrderedDictionary<LedgerEntry, (RasterImage Page, string Target)> waiting = [];

    /// <summary>The path that stands for a source as a whole; null for one whose pages have names of their own.</summary>
    private readonly Dictionary<LedgerEntry, string?> wholeTargets = [];

    public void Add(RasterImage image, string target)
    {
        if (run.Combines || image.Origin is not (SourceOrigin origin and ({ PageCount: > 1, IsPicked: false } or { PartCount: > 1 })))
        {
            export.Add(image, target, isNamedAlone: true);
            return;
        }

        LedgerEntry source = run.Ledger.Enter(origin);
        if (waiting.Remove(source, out (RasterImage Page, string Target) first))
        {
            Decide(source, first.Page, first.Target, isWhole: run.Files.AreOne(first.Target, target));
        }

        if (wholeTargets.TryGetValue(source, out string? whole))
        {
            export.Add(image, target, isNamedAlone: whole is null || !run.Files.AreOne(whole, target));
            return;
        }

        waiting.Add(source, (image, target));
        Release(keep: MostWaiting);
    }

    public void Finish() => Release(keep: 0);

    /// <summary>Where no second page has come, the script is asked what it would call the same picture under another number.</summary>
    private void Release(int keep)
    {
        while (waiting.Count > keep)
        {
            (LedgerEntry source, (RasterImage page, string target)) = waiting.GetAt(0);
            waiting.RemoveAt(0);
            ImageOrigin origin = page.Origin ?? new ImageOrigin(Path: null);
            (int number, int part) = (Another(origin.Page, origin.PageCount), Another(origin.Part, origin.PartCount));
            RasterImage other = page.WithOrigin(origin with { Page = number, Part = part });
            Decide(source, page, target, isWhole: runScript(other.WithFacts(page.Facts)) is { } path && run.Files.AreOne(path, target));
        }

        static int Another(int number, int count) => number % count + 1;
    }

    private void Decide(LedgerEntry source, RasterImage first, string target, bool isWhole)
    {
        wholeTargets[source] = isWhole ? target : null;
        export.Add(first, target, isNamedAlone: !isWhole);
    }
}
