using System.Collections.Concurrent;

namespace ImageFilters.Cmdlets;

/// <summary>One batch. Each export has one, which the commands that read for it share through an <see cref="Intake"/>.</summary>
internal sealed class Run
{
    private readonly ConcurrentDictionary<CanonicalPath, EarlierResults> earlierResults = [];

    /// <param name="namer">How targets are named, where they are named after their sources.</param>
    /// <param name="mayWrite">False for a run that only reads, or only says what it would do.</param>
    /// <param name="ledger">That of a command further down, for a reader in a pipeline of its own.</param>
    public Run(TargetNamer? namer = null, bool mayWrite = false, Ledger? ledger = null)
    {
        (Namer, MayWrite, Ledger) = (namer, mayWrite, ledger ?? new Ledger());
        (Paths, Files, Claims) = (new PathResolver(mayWrite), new FileClassifier(this), new TargetClaims(this));
    }

    public TargetNamer? Namer { get; }

    public bool MayWrite { get; }

    /// <summary>The one file that the user has named.</summary>
    public string? OnlyTarget { get; init; }

    /// <summary>Pictures with one target are the pages of that file.</summary>
    public bool Combines { get; init; }

    /// <summary>The export is the body of a loop, as far as PowerShell's variables show.</summary>
    public bool IsInLoop { get; init; }

    public string? LogPath { get; init; }

    /// <summary>False if a PDF among the sources is sure not to be written as one.</summary>
    public bool MayWritePdf { get; init; }

    public Ledger Ledger { get; }

    public PathResolver Paths { get; }

    public FileClassifier Files { get; }

    public TargetClaims Claims { get; }

    public EarlierResults EarlierResultsIn(string folder) =>
        earlierResults.GetOrAdd(Paths.Folder(folder), _ => new EarlierResults(folder, Paths, Namer?.RelativeTo));

    /// <summary>The sources that a result stands for. The only combined file also stands for those that were all blank.</summary>
    public IReadOnlyList<LedgerEntry> SourcesOf(ExportResult result) => result.IsCombined && OnlyTarget is not null
        ? [.. result.Sources, .. Ledger.Entries.Where(entry => !entry.HasArrived && entry.Outcome == SourceOutcome.Blank)]
        : result.Sources;

    /// <summary>A run of one file, as in a loop, is spared the search.</summary>
    public string[] FindOrphans()
    {
        EarlierResults[] resumed = [.. earlierResults.Values.Where(earlier => earlier.IsResumed)];
        LedgerEntry[] entries = resumed.Length > 0 ? Ledger.Entries : [];
        HashSet<string> seen = [.. entries.Where(entry => entry.Origin is not null || entry.Skip is not null).Select(entry => entry.Label)];
        IEnumerable<EarlierResults> searched = resumed.Where(earlier => earlier.HasListedFolder || entries.Length > 1);
        return [.. searched.SelectMany(earlier => earlier.Orphans(seen)).Order()];
    }
}
