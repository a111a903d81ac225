using System.Collections.Concurrent;

namespace ImageFilters.Cmdlets;

/// <summary>How a file has come to a command. One that the user has named is always a source.</summary>
internal enum Arrival
{
    /// <summary>Found by the command itself, which has kept out of the folders of results.</summary>
    Scanned,

    /// <summary>Piped in. Get-ChildItem also lists what the run is writing, and what earlier runs have left.</summary>
    Piped,

    /// <summary>Read by a command in another pipeline, which knew nothing of this run's destination.</summary>
    ReadElsewhere,
}

/// <summary>Whether replacing a file could cost an original.</summary>
internal enum Risk
{
    None,

    /// <summary>It may yet come as a source, so its replacement waits for the end of the run.</summary>
    MayBeSource,
    IsSource,
}

/// <summary>The one place that tells a run's sources from its results: for a file that comes in, and for one that would be replaced.</summary>
internal sealed class FileClassifier(Run run)
{
    // The pictures of one run may be exported by several threads, as in ForEach-Object -Parallel.
    private readonly ConcurrentDictionary<CanonicalPath, Progress> sources = [];
    private readonly ConcurrentDictionary<CanonicalPath, bool> sourceFolders = [];
    private readonly HashSet<Run> exports = [];
    private readonly HashSet<string> resultFolders = [];
    private EarlierResults? earlier;

    /// <summary>A source only ever moves down this list.</summary>
    private enum Progress
    {
        None,

        /// <summary>Found, though the pipeline may yet leave it out.</summary>
        Listed,

        /// <summary>It has come to be written, or has failed on the way.</summary>
        Taken,
    }

    /// <summary>The destinations, which a folder scan does not enter.</summary>
    public IReadOnlyCollection<string> ResultFolders => resultFolders;

    /// <summary>Sources are piped in, so that there is no list of those to come.</summary>
    public bool IsOpenEnded { get; set; }

    private bool HasOneSource => sources.Count <= 1;

    private PathResolver Paths => run.Paths;

    /// <summary>Makes the results of the exports in a pipeline known, and those of the folder that is resumed.</summary>
    public void AddResultsOf(IReadOnlyList<Run> others, EarlierResults? resumed)
    {
        exports.UnionWith(others);
        earlier ??= resumed;
        resultFolders.UnionWith(others.Select(other => other.Namer?.Destination).Append(resumed?.Folder).OfType<string>());
        foreach (string tree in others.Select(other => other.Namer?.RelativeTo).OfType<string>())
        {
            sourceFolders.TryAdd(Paths.Folder(tree), true);
        }
    }

    public void AddSource(string path) => Advance(path, Progress.Listed);

    /// <summary>A source that has come to be written, or has had an error instead, is never replaced by another's result.</summary>
    public void Protect(string path) => Advance(path, Progress.Taken);

    public bool IsListed(string path) => ProgressOf(path) >= Progress.Listed;

    /// <summary>True for a file that this run has found, or the run that found a source.</summary>
    public bool IsListedWith(string path, FileOrigin? origin) => IsListed(path) || origin?.FoundIn.Files.IsListed(path) == true;

    /// <summary>True for a file that is not to be read, since this run or an earlier one has made it.</summary>
    public bool IsResult(FileOrigin origin, Arrival arrival) => arrival switch
    {
        Arrival.Scanned => earlier?.IsResult(origin.File) == true || IsEarlierCombination(origin.File),
        Arrival.Piped => IsOwnFile(origin.File) || earlier?.IsResult(origin.File) == true || IsInFolderOfResults(origin),
        _ => origin.FoundIn != run && (IsInMirror(origin) || (origin.IsPiped && IsResult(origin, Arrival.Piped))),
    };

    /// <summary>What replacing a file with the result of another source would risk.</summary>
    public Risk RiskOf(string target, FileOrigin? origin)
    {
        // Converting a.jpg must not cost an original a.png that was found with it, even one that the pipeline leaves out.
        Progress least = origin is not null && IsNamesake(target, origin) ? Progress.Listed : Progress.Taken;
        if (ProgressOf(target) == Progress.Taken || origin?.FoundIn.Files.ProgressOf(target) >= least)
        {
            return Risk.IsSource;
        }

        bool mayCome = origin is not null
            && origin.Resumed?.IsResult(target) != true
            && !IsInMirror(origin.Sibling(target))
            && (IsOpenEnded || origin.FoundIn != run || IsListed(target) || Paths.FolderOf(target) == Paths.FolderOf(origin.File));
        return mayCome ? Risk.MayBeSource : Risk.None;
    }

    /// <summary>
    /// True where a file that is to be replaced may be an original, and the end of the run will not show it: an export in a loop never
    /// sees the sources that are still to come.
    /// </summary>
    public bool CannotTell(string target, FileOrigin origin)
    {
        bool isNamedAfterSource = run.OnlyTarget is null
            || Path.GetFileName(target).StartsWith(Path.GetFileNameWithoutExtension(origin.File), StringComparison.OrdinalIgnoreCase);
        if (!isNamedAfterSource || origin.Resumed?.IsResult(target) == true || IsInMirror(origin.Sibling(target)))
        {
            return false;
        }

        FileClassifier found = origin.FoundIn.Files;
        bool cameAlone = origin.Root is null && HasOneSource && (found.IsOpenEnded || found.HasOneSource);
        return (found != this && found.IsListed(target)) || (cameAlone && (run.IsInLoop || IsAmongSources(target, origin)));
    }

    /// <summary>True where the search that found a source would find a target too.</summary>
    public bool IsAmongSources(string target, FileOrigin origin) =>
        Paths.FolderOf(origin.File) == Paths.FolderOf(target)
        || (origin.Root is not null && Paths.Below(origin.Root, target) is not null)
        || sourceFolders.ContainsKey(Paths.FolderOf(target));

    /// <summary>True for the run's combined file, if an earlier run has left it among its sources.</summary>
    public bool IsEarlierCombination(string path) =>
        run is { Combines: true, OnlyTarget: { } combined } && AreOne(path, combined) && ImageLoader.IsMarkedBeside(path);

    public bool AreOne(string first, string second) => Paths.File(first) == Paths.File(second);

    /// <summary>True where a target is its source's name with another extension, as a.png is of a.jpg.</summary>
    public bool IsNamesake(string target, FileOrigin origin) =>
        AreOne(Path.ChangeExtension(origin.File, Path.GetExtension(target)), target);

    /// <summary>True for the IMG_1.jpg beside an IMG_1.HEIC.</summary>
    public bool IsCopyBeside(string target, FileOrigin origin) =>
        origin.GivesWay && !AreOne(origin.File, target) && IsNamesake(target, origin);

    /// <summary>True for a file in a destination that lies inside the very tree which it mirrors. Only a result can be there.</summary>
    private bool IsInMirror(FileOrigin origin) =>
        run.Namer is { Destination: { } destination } namer
        && (namer.RelativeTo ?? origin.Root) is { } tree
        && Paths.Below(tree, destination) is not null
        && Paths.Below(destination, origin.File) is not null;

    private bool IsOwnFile(string path) =>
        TemporaryFile.IsOne(path) || Path.GetFileName(path) == LedgerFile.Name
        || exports.Any(export => export.Claims.Makes(path) || (export.LogPath is { } log && AreOne(log, path)));

    /// <summary>A destination inside a folder of sources holds nothing but results. Any other may hold originals that were kept.</summary>
    private bool IsInFolderOfResults(FileOrigin origin) => resultFolders.Any(folder =>
        Paths.Below(folder, origin.File) is not null
        && (origin.File.EndsWith(KeptOriginal.Ending, StringComparison.Ordinal)
            || Paths.FoldersAbove(folder).Any(sourceFolders.ContainsKey)));

    private Progress ProgressOf(string path) => sources.GetValueOrDefault(Paths.File(path));

    private void Advance(string path, Progress progress)
    {
        sources.AddOrUpdate(Paths.File(path), progress, (_, reached) => reached > progress ? reached : progress);
        sourceFolders.TryAdd(Paths.FolderOf(path), true);
    }
}
