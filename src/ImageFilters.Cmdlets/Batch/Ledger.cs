namespace ImageFilters.Cmdlets;

/// <summary>
/// The one record of a run: every source, and for each of its pages whether it was written, left out on purpose, or failed.
/// Readers, filters and the export all write to it, from any thread. The counts, the log and the report are read from it,
/// and it alone says whether a file has all its pages.
/// </summary>
internal sealed class Ledger
{
    private readonly Lock gate = new();
    private readonly List<LedgerEntry> entries = [];
    private readonly List<ExportResult> results = [];
    private readonly HashSet<string?> targets = [];
    private readonly Dictionary<(string Label, ulong Hash, int PickedPage), LedgerEntry> byReading = [];
    private readonly Dictionary<string, LedgerEntry> latest = [];

    /// <summary>Those of other pipelines, whose pictures have come here, as out of a variable.</summary>
    private readonly HashSet<Ledger> earlier = [];

    /// <summary>In the order in which the run met them.</summary>
    public LedgerEntry[] Entries => Locked(entries.ToArray);

    /// <summary>Results of earlier runs whose sources are gone.</summary>
    public IReadOnlyList<string> Orphans { get; set; } = [];

    /// <summary>Is shown each blank page that is left out, on the filter's thread. Only a report sets it.</summary>
    public Action<RasterImage>? BlankPageViewer { get; set; }

    public ExportSummary Summary => Locked(() => ExportSummary.Of(entries, results, Orphans));

    /// <summary>A source whose headers alone were read.</summary>
    public void Enter(string label) => Locked(() => Find(label));

    /// <summary>A source that has been opened.</summary>
    public LedgerEntry Enter(SourceOrigin origin) => Locked(() =>
    {
        if (!byReading.TryGetValue(KeyOf(origin), out LedgerEntry? entry))
        {
            entry = latest.GetValueOrDefault(origin.Label) is { Origin: null, Skip: null } unread ? unread : Add(origin.Label);
            entry.Open(origin);
            byReading[KeyOf(origin)] = entry;
            earlier.UnionWith(origin.Ledger is { } other && other != this ? [other] : []);
        }

        return latest[origin.Label] = entry;
    });

    /// <summary>Notes what has become of one picture. One that was made in memory is a source of its own.</summary>
    public LedgerEntry Note(RasterImage image, PageOutcome outcome) => Locked(() =>
    {
        LedgerEntry entry = image.Origin is SourceOrigin origin ? Enter(origin) : Add(image.Name);
        entry.Set(image, outcome);
        return entry;
    });

    /// <summary>Notes what has become of pages that are not decoded.</summary>
    public void Note(LedgerEntry entry, IEnumerable<int> pages, PageOutcome outcome) =>
        Locked(() => pages.ToList().ForEach(page => entry.Set(new PageId(page), outcome)));

    public void Skip(string label, Skip skip) => Locked(() => Find(label).Skip = skip);

    public void Fail(string label, Exception error) => Locked(() => Find(label).Failure ??= Errors.Describe(error));

    public void Fail(ExportResult result, Failure failure) => Locked(() =>
    {
        foreach (LedgerEntry source in result.Sources)
        {
            source.Failure ??= failure;
        }

        SetPages(result, PageOutcome.Failed);
    });

    /// <summary>The result is at its target, or has been handed out.</summary>
    public void Complete(ExportResult result) => Locked(() =>
    {
        results.Add(result);
        targets.Add(result.Target);
        foreach (LedgerEntry source in result.Sources)
        {
            source.Results.Add(result);
        }

        SetPages(result, result.WasThere ? PageOutcome.Skipped : PageOutcome.Written);
    });

    public bool HasResult(string target) => Locked(() => targets.Contains(target));

    /// <summary>Reads entries while no other thread changes them.</summary>
    public T Locked<T>(Func<T> read)
    {
        lock (gate)
        {
            return read();
        }
    }

    /// <summary>True if no more pages of a source are to be waited for.</summary>
    public bool IsOver(LedgerEntry entry) => Locked(() => entry.IsOver);

    /// <summary>Copies what another pipeline, which read a source, knows of the pages that have not come.</summary>
    public void TakeOverFromReader(LedgerEntry entry)
    {
        if (entry.Origin is not { Ledger: { } home } origin || home == this || IsOver(entry))
        {
            return;
        }

        LedgerEntry there = home.Enter(origin);
        KeyValuePair<PageId, PageOutcome>[] pages = home.Locked(there.Pages.ToArray);
        Locked(() =>
        {
            foreach ((PageId page, PageOutcome outcome) in pages.Where(page => !entry.Pages.ContainsKey(page.Key)))
            {
                if (outcome is PageOutcome.Blank or PageOutcome.Failed or PageOutcome.Skipped)
                {
                    entry.Set(page, outcome);
                }
            }

            entry.Failure ??= entry.Missing > 0 ? there.Failure : null;
        });
    }

    /// <summary>The sources that have failed before any page of theirs came, and those of other pipelines that fed this one.</summary>
    public (LedgerEntry[] Own, LedgerEntry[] Earlier) Lost()
    {
        LedgerEntry[] ofOthers = [.. Locked(earlier.ToArray).SelectMany(other => other.LostHere())];
        return (LostHere(), Locked(() => Array.FindAll(ofOthers, entry => !latest.ContainsKey(entry.Label))));
    }

    private static (string, ulong, int) KeyOf(SourceOrigin origin) => (origin.Label, origin.ContentHash, origin.IsPicked ? origin.Page : 0);

    private static void SetPages(ExportResult result, PageOutcome outcome)
    {
        foreach (LedgerEntry source in result.Sources)
        {
            result.PagesOf(source).ToList().ForEach(page => source.Set(page, outcome));
        }
    }

    private LedgerEntry[] LostHere() => Locked(() => entries.Where(entry => entry.Failure is not null && entry.Missing > 0).ToArray());

    private LedgerEntry Find(string label) => latest.GetValueOrDefault(label) ?? Add(label);

    private LedgerEntry Add(string label)
    {
        entries.Add(latest[label] = new LedgerEntry(label));
        return entries[^1];
    }

    private void Locked(Action change)
    {
        lock (gate)
        {
            change();
        }
    }
}
