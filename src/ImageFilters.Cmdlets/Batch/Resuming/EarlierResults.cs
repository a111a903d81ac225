namespace ImageFilters.Cmdlets;

/// <summary>What a file in the folder of results is to the source that wants it.</summary>
internal enum Standing
{
    /// <summary>Nothing is known of it.</summary>
    Unknown,

    /// <summary>It is this source's result, and the source is as it was.</summary>
    Current,

    /// <summary>It is this source's result, as it was written, and lacks pages.</summary>
    Short,

    /// <summary>It was made before the source changed.</summary>
    Outdated,

    /// <summary>It is the result of another source, which is still there.</summary>
    Taken,
}

/// <param name="Kind">What the file is.</param>
/// <param name="Detail">The other source, or a sentence on what has changed.</param>
internal readonly record struct Verdict(Standing Kind, string Detail = "");

/// <summary>What the ledger on disk says of the results in one folder, in the terms of this run's files.</summary>
internal sealed class EarlierResults(string folder, PathResolver paths, string? relativeTo)
{
    public const string HasChanged = "It has changed since its result was made";

    public string Folder => folder;

    public LedgerFile Stored { get; } = LedgerFile.In(folder);

    public SourceTrees Trees { get; } = new(folder, paths, relativeTo);

    /// <summary>A reader was told to skip what is done there.</summary>
    public bool IsResumed { get; set; }

    public bool HasListedFolder { get; private set; }

    /// <summary>A folder of sources, which may be empty by now.</summary>
    public void AddFolder(string sources)
    {
        Trees.Add(sources);
        HasListedFolder = true;
    }

    public bool Holds(string path) => Trees.Relative(path) is not null;

    public bool IsRecorded(string file) => OwnerOf(file) is not null;

    /// <summary>True for a file that a run is known to have made from another, and which has not been replaced since.</summary>
    public bool IsResult(string file) =>
        OwnerOf(file) is { Presumed: false, InPlace: false } record
        && new FileInfo(file) is { Exists: true } found
        && (ResultIn(record, file)?.Length ?? found.Length) == found.Length;

    public LedgerRecord? RecordOf(string target, FileOrigin origin) =>
        Trees.Relative(target) is { } name
        && Stored.Find(name, Path.GetFileName(origin.File)) is { } record
        && OtherSourceOf(record, origin) is null
            ? record
            : null;

    public LedgerRecord? RecordOfCombined(string target) => Trees.Relative(target) is { } name ? Stored.Find(name, "") : null;

    /// <summary>Null unless an unread source is as it was, and all its results are there.</summary>
    public Skip? CheckDone(LedgerRecord record, FileOrigin origin, int? frame) =>
        HasAllResults(record) && Confirm(record.Sources[0], origin, frame) is { } now ? Done(record, now) : null;

    public bool HasAllResults(LedgerRecord record) => record.IsComplete && ResultsOf(record).All(File.Exists);

    /// <summary>Passes over a source whose state has been confirmed.</summary>
    public Skip Done(LedgerRecord record, SourceState now)
    {
        LedgerRecord? news = now == record.Sources[0] ? null : record with { Sources = [now], Outdated = null };
        return Skip.Done with { Results = ResultsOf(record), News = news, FoundIn = this };
    }

    /// <summary>The state of an unread source, if its content is still that of a record. It is read only if its stamp has changed.</summary>
    public SourceState? Confirm(SourceState recorded, FileOrigin origin, int? frame)
    {
        SourceState now = Trees.Describe(origin, FileStamp.Of(origin.File), frame ?? 0) with { Hash = recorded.Hash };
        if (now.Stamp != recorded.Stamp && now.Stamp.Length == recorded.Stamp.Length && recorded.Hash != 0)
        {
            now = now with { Hash = ImageLoader.Identify(origin).ContentHash };
        }

        return now.HasContentOf(recorded) ? now : null;
    }

    /// <summary>Takes files for a source's results, by their names or marks.</summary>
    public Skip Presume(FileOrigin origin, int? frame, string target, string[] files)
    {
        SourceState source = Trees.Describe(origin, FileStamp.Of(origin.File), frame ?? 0);
        LedgerRecord? news = Trees.Relative(target) is { } name
            ? new LedgerRecord(LedgerRecord.CurrentVersion, name, [source], [.. files.Select(Describe)], files.Length, Presumed: true)
            : null;
        bool isInPlace = paths.File(target) == paths.File(origin.File);
        return Skip.Done with { Results = files, News = news is null ? null : news with { InPlace = isInPlace }, FoundIn = this };
    }

    public ResultState Describe(string file) => new(Trees.Relative(file) ?? "", FileStamp.Of(file).Length);

    /// <summary>Judges a file that exists, for a source that has been read.</summary>
    public Verdict StandingOf(string file, FileOrigin origin)
    {
        if (OwnerOf(file) is not { } record)
        {
            return origin.Stamp.IsNewerThan(FileStamp.Of(file)) ? new Verdict(Standing.Outdated, "It is newer than its result") : default;
        }

        if (OtherSourceOf(record, origin) is { } other)
        {
            return new Verdict(Standing.Taken, other);
        }

        if (record.Combined || ResultIn(record, file) is not { } result || !record.Sources[0].HasContentOf(Trees.Describe(origin)))
        {
            return new Verdict(Standing.Outdated, HasChanged);
        }

        bool isWhole = record.IsComplete || result.Path != record.Target;
        return new Verdict(isWhole ? Standing.Current : result.Length == FileStamp.Of(file).Length ? Standing.Short : Standing.Unknown);
    }

    /// <summary>A result of a source's earlier state, which new ones must not be mixed with; null if none is left.</summary>
    public string? OutdatedFileOf(string target, FileOrigin origin)
    {
        if (RecordOf(target, origin) is not { InPlace: false } record)
        {
            return null;
        }

        bool isSame = record.Sources[0].HasContentOf(Trees.Describe(origin));
        IEnumerable<string> outdated = !isSame ? record.Files : record.IsComplete ? [] : record.Outdated ?? [];
        return outdated.Select(Stored.FullPath).FirstOrDefault(file => File.Exists(file) && paths.File(file) != paths.File(origin.File));
    }

    /// <summary>The results, of sources in this run's folders, whose source or whose page in it is gone.</summary>
    public IEnumerable<string> Orphans(IReadOnlySet<string> seen) => Stored.Records
        .Select(record => (Record: record, Sources: record.Sources.Select(Trees.PathOf).OfType<string>().ToArray()))
        .Where(known => known.Sources.Length > 0)
        .SelectMany(known => known.Sources.Any(source => !seen.Contains(source) && !Path.Exists(source))
            ? known.Record.Files
            : known.Record.IsComplete ? known.Record.Outdated ?? [] : [])
        .Select(Stored.FullPath)
        .Where(file => File.Exists(file) && !seen.Contains(file));

    private string[] ResultsOf(LedgerRecord record) => [.. record.Results.Select(result => Stored.FullPath(result.Path))];

    private LedgerRecord? OwnerOf(string file) => Trees.Relative(file) is { } name ? Stored.OwnerOf(name) : null;

    private ResultState? ResultIn(LedgerRecord record, string file)
    {
        string? name = Trees.Relative(file);
        return Array.Find(record.Results, result => result.Path == name);
    }

    private string? OtherSourceOf(LedgerRecord record, FileOrigin origin) =>
        !record.Combined && Trees.PathOf(record.Sources[0]) is { } source && source != origin.File
        && File.Exists(source) && paths.File(source) != paths.File(origin.File)
            ? source
            : null;
}
