namespace ImageFilters.Cmdlets;

internal enum ShortfallCause
{
    /// <summary>The pipeline has dropped pages, as Where-Object does. The file may be written, but replaces none.</summary>
    Dropped,

    /// <summary>A source has failed in an earlier command, whose other pictures the user has piped on. The same holds.</summary>
    FailedEarlier,

    /// <summary>A page or a source has had an error. The file is not written.</summary>
    Failed,
}

/// <summary>Why a file of several pages is not complete, by the ledger.</summary>
internal sealed record Shortfall(LedgerEntry Source, ShortfallCause Cause)
{
    /// <summary>Such as "only 2 of its 3 pages".</summary>
    public string Share => Source.Missing < Source.Expected
        ? $"only {Source.Expected - Source.Missing} of its {Source.Expected} pages"
        : "none of its pages";

    /// <summary>All that a finished result lacks, the gravest first. The result learns of it.</summary>
    /// <param name="result">No more pages will go into it.</param>
    /// <param name="ledger">That of its run.</param>
    /// <param name="isOnlyResult">Everything was to go into it. Otherwise a source that failed is taken to belong with those of its folder.</param>
    public static Shortfall[] Of(ExportResult result, Ledger ledger, bool isOnlyResult)
    {
        List<Shortfall> found = [];
        foreach (LedgerEntry source in result.Sources)
        {
            ledger.TakeOverFromReader(source);
            if (ledger.Locked(() => source.Missing) > 0)
            {
                found.Add(new Shortfall(source, source.Failure is null ? ShortfallCause.Dropped : ShortfallCause.Failed));
            }
        }

        result.Changed |= result.Sources.Any(source => result.PagesOf(source).Count < source.Expected);
        if (result.IsCombined)
        {
            found.AddRange(OfAbsentSources(result, ledger, isOnlyResult));
        }

        result.IsShort = found.Count > 0;
        return [.. found.OrderByDescending(shortfall => shortfall.Cause)];
    }

    private static IEnumerable<Shortfall> OfAbsentSources(ExportResult result, Ledger ledger, bool isOnlyResult)
    {
        (LedgerEntry[] own, LedgerEntry[] earlier) = ledger.Lost();
        HashSet<string?> folders = [.. result.Sources.Select(FolderOf)];
        LedgerEntry[] others = own.Length == 0 || isOnlyResult ? [] : ledger.Entries;
        HashSet<string?> fedFolders = [.. others.Where(entry => entry.HasArrived).Select(FolderOf)];
        foreach (LedgerEntry lost in own.Where(lost => !lost.HasArrived).Concat(earlier).Where(MayHavePages))
        {
            bool belongsHere = isOnlyResult || folders.Contains(FolderOf(lost));
            if (belongsHere || !fedFolders.Contains(FolderOf(lost)))
            {
                yield return new Shortfall(lost, belongsHere && own.Contains(lost) ? ShortfallCause.Failed : ShortfallCause.FailedEarlier);
            }
        }
    }

    private static string? FolderOf(LedgerEntry entry) => Path.GetDirectoryName(entry.Label);

    /// <summary>Get-ChildItem also pipes in a folder's notes and databases. They get their errors, and no page is lost with them.</summary>
    private static bool MayHavePages(LedgerEntry entry) =>
        entry.Origin is not null || !File.Exists(entry.Label) || FolderScanner.IsPicture(new FileInfo(entry.Label), includePdf: true);
}
