namespace ImageFilters.Cmdlets;

/// <summary>
/// Copies what a run's <see cref="Ledger"/> learns into the ledger on disk. A resumed run always has one. Another run adds to one
/// that is there, and starts one only for what a later run could not see in the files: that one needed nothing, or lacks pages.
/// </summary>
internal sealed class LedgerKeeper(Run run)
{
    /// <summary>The first failure to write, which costs a later run time and nothing else.</summary>
    public (string Path, Exception Error)? Trouble { get; private set; }

    /// <summary>Called as soon as a result is at its target, on any thread, so that a kill loses one line at most.</summary>
    /// <param name="result">It is complete in the run's ledger.</param>
    /// <param name="isInPlace">Its target is one of its sources.</param>
    /// <param name="isUntouched">That source was left as it is.</param>
    public void Keep(ExportResult result, bool isInPlace = false, bool isUntouched = false)
    {
        IReadOnlyList<LedgerEntry> sources = run.SourcesOf(result);
        if (result is { Target: { } file, UnnumberedTarget: { } target }
            && Find(sources[0], file, isNeeded: isUntouched || result.IsShort || HasError(sources)) is { } earlier
            && Describe(earlier, target, sources, [result]) is { } record)
        {
            // A file that has replaced its source is the source from now on.
            SourceState[] states = isInPlace && !isUntouched && !result.IsCombined
                ? [record.Sources[0] with { Stamp = FileStamp.Of(file), Hash = 0 }]
                : record.Sources;
            Append(earlier, [record with { Sources = states, Combined = result.IsCombined, InPlace = isInPlace }]);
        }
    }

    /// <summary>Adds what only the end of a run shows: pages that were blank or have failed, and sources that were found done.</summary>
    public void Finish()
    {
        IEnumerable<(EarlierResults? Folder, LedgerRecord? Record)> news = run.MayWrite ? run.Ledger.Entries.Select(NewsOf) : [];
        foreach (IGrouping<EarlierResults?, LedgerRecord?> records in news.GroupBy(item => item.Folder, item => item.Record))
        {
            if (records.Key is { } earlier)
            {
                Append(earlier, [.. records.OfType<LedgerRecord>()]);
            }
        }
    }

    private static bool HasError(IReadOnlyList<LedgerEntry> sources) => sources.Any(source => source.Failure is not null);

    /// <summary>The numbered files that were found by their names. Once the source has a record, that alone counts.</summary>
    private static IEnumerable<ResultState> UnrecordedPages(EarlierResults earlier, LedgerEntry source, string target) =>
        source.Origin is FileOrigin origin && source.PagesDoneBefore.Count > 0 && earlier.RecordOf(target, origin) is null
            ? source.PagesDoneBefore.Select(page => earlier.Describe(ImageOrigin.Numbered(target, page, origin.PageCount)))
            : [];

    private (EarlierResults?, LedgerRecord?) NewsOf(LedgerEntry entry)
    {
        if (entry.Skip is { News: { } news } skip)
        {
            return entry.Failure is null && !skip.Results.Any(run.Claims.IsDisputed) ? (skip.FoundIn, news) : default;
        }

        string? target = entry.Results is [{ IsCombined: false, UnnumberedTarget: var unnumbered, Target: var first }, ..]
            ? unnumbered != first ? unnumbered : null
            : entry is { HasArrived: false, Missing: 0, Origin: FileOrigin origin } ? run.Namer?.Predict(origin) : null;
        bool hasNews = entry.Failure is not null || entry.Count(PageOutcome.Blank) > 0;
        return target is not null && hasNews && Find(entry, target, isNeeded: entry.Failure is not null) is { } earlier
            ? (earlier, Describe(earlier, target, [entry], entry.Results))
            : default;
    }

    private EarlierResults? Find(LedgerEntry source, string target, bool isNeeded)
    {
        if (source.Origin is not FileOrigin origin || !run.MayWrite)
        {
            return null;
        }

        if (origin.Resumed is { } resumed && resumed.Holds(target))
        {
            return resumed;
        }

        string folder = run.Namer?.Destination ?? Path.GetDirectoryName(target) ?? target;
        return isNeeded || File.Exists(Path.Combine(folder, LedgerFile.Name)) ? run.EarlierResultsIn(folder) : null;
    }

    private LedgerRecord? Describe(EarlierResults earlier, string target, IReadOnlyList<LedgerEntry> sources, List<ExportResult> results)
    {
        SourceState[] states = [.. sources.Select(source => source.Origin).OfType<FileOrigin>().Select(earlier.Trees.Describe)];
        if (earlier.Trees.Relative(target) is not { } name)
        {
            return null;
        }

        ResultState[] files =
        [
            .. results.Select(result => new ResultState(
                earlier.Trees.Relative(result.Target ?? target) ?? name,
                result.Length,
                Pages: sources.Sum(source => result.PagesOf(source).Count))),
            .. UnrecordedPages(earlier, sources[0], target),
        ];
        (int pages, int blank) = run.Ledger.Locked(() => (sources.Sum(source => source.Expected), sources.Sum(BlankPages)));

        // A script block may spread a source's pages over several targets, each of which is then whole.
        bool isWholeAlone = results is [{ IsShort: false } only] && only.Target == target;

        // A file that was written in spite of an error is short of something, and is made again.
        int expected = isWholeAlone ? files[0].Pages + blank + (HasError(sources) ? 1 : 0) : pages;
        return new LedgerRecord(LedgerRecord.CurrentVersion, name, states, files, expected, blank);

        static int BlankPages(LedgerEntry source) => source.Count(PageOutcome.Blank);
    }

    private void Append(EarlierResults earlier, IReadOnlyList<LedgerRecord> records)
    {
        try
        {
            // Each attempt on a file that stays locked would wait.
            if (Trouble is null)
            {
                earlier.Stored.Append(records);
            }
        }
        catch (Exception error) when (TemporaryFile.IsFailure(error))
        {
            Trouble = (Path.Combine(earlier.Folder, LedgerFile.Name), error);
        }
    }
}
