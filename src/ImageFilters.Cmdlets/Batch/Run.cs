namespace ImageFilters.Cmdlets;

/// <summary>
/// One batch: its sources, its targets, and what is done. It sees to it that no result replaces another result or another source.
/// Each export has one, which the commands that read for it share through an <see cref="Intake"/>.
/// </summary>
/// <param name="namer">How targets are named, where they are named after their sources.</param>
/// <param name="mayWrite">False for a run that only reads, or only says what it would do.</param>
internal sealed class Run(TargetNamer? namer = null, bool mayWrite = false)
{
    private readonly Dictionary<FilePlace, SourceState> sources = [];
    private readonly Dictionary<FilePlace, Claim> claims = [];

    /// <summary>A filter of the run's own pipeline has left out a page, which a file may be waiting for.</summary>
    public event Action? PageLeftOut;

    /// <summary>A source only ever moves down this list.</summary>
    private enum SourceState
    {
        None,

        /// <summary>Found, though the pipeline may yet leave it out.</summary>
        Listed,

        /// <summary>It has come to be written, or has failed on the way.</summary>
        Taken,
    }

    public PlaceMap Places { get; } = new(mayWrite);

    public TargetNamer? Namer => namer;

    public Tally Tally { get; } = new();

    /// <summary>The one file that all pictures go into, with -Combine.</summary>
    public string? CombinedFile { get; init; }

    public static CommandException IsAnotherSource(Claim claim) =>
        new(CommandFault.TargetCollision, $"Its target '{claim.Target}' is another source of this run, and is left as it is.");

    public void AnnouncePageLeftOut() => PageLeftOut?.Invoke();

    public void AddSource(string path) => Advance(path, SourceState.Listed);

    /// <summary>A source that got an error instead of a result is as much a source as the others.</summary>
    public void Protect(string path) => Advance(path, SourceState.Taken);

    public bool Lists(string path) => StateOf(path) >= SourceState.Listed;

    /// <summary>True if a target is a source of this run, or was found with the picture that claims it.</summary>
    public bool ListsTargetOf(Claim claim) => Lists(claim.Target) || claim.Origin?.FoundIn.Lists(claim.Target) == true;

    /// <summary>True for a file that this run has made or will: a new one, or one that it takes from outside its destination.</summary>
    public bool Makes(string path) =>
        claims.GetValueOrDefault(Places.File(path)) is { IsHeld: false, IsInPlace: false } claim
        && (!claim.Replaces || (namer is not null && !IsInDestination(claim.Origin)));

    /// <summary>True for a file in a destination that lies inside the very tree which it mirrors. Only a result can be there.</summary>
    public bool HasInMirror(FileOrigin origin) =>
        namer?.Destination is { } destination
        && (namer.RelativeTo ?? origin.Root) is { } tree
        && Places.Below(tree, destination) is not null
        && IsInDestination(origin);

    /// <summary>True for the run's combined file, if an earlier run has left it among its sources.</summary>
    public bool HasCombinedBefore(string path) =>
        CombinedFile is not null && Places.File(path) == Places.File(CombinedFile) && ImageLoader.IsMarkedBeside(path);

    /// <summary>True where the search that found a source would find a target too.</summary>
    public bool IsAmongSources(string target, FileOrigin origin)
    {
        FilePlace folder = Places.FolderOf(target);
        if (Places.FolderOf(origin.File) == folder || (origin.Root is not null && Places.Below(origin.Root, target) is not null))
        {
            return true;
        }

        lock (sources)
        {
            return sources.Keys.Any(source => Places.FolderOf(source.Path) == folder);
        }
    }

    /// <summary>Gives a target to a picture, or throws why it cannot have it. Null if it is to be skipped.</summary>
    /// <param name="source">What messages call the picture.</param>
    /// <param name="origin">Its file, if it has one.</param>
    /// <param name="target">A full path.</param>
    /// <param name="whenExists">What the user has allowed.</param>
    /// <param name="isOnlyTarget">The user has named this very file, and the run can write no other.</param>
    public Claim? Claim(string source, FileOrigin? origin, string target, WhenTargetExists whenExists, bool isOnlyTarget = false)
    {
        FilePlace place = Places.File(target);
        bool exists = Path.Exists(place.Path);
        bool isInPlace = origin is not null && Places.File(origin.File) == place;
        bool wouldReplaceOther = exists && !isInPlace && whenExists == WhenTargetExists.Replace;
        bool mayBeOutranked = origin is not null && ((wouldReplaceOther && CouldBeSource(target, origin)) || HasRival(origin, place));

        // A claim lasts as long as the run, and must not keep a PDF in memory.
        var claim = new Claim(source, origin is null ? null : origin with { Document = null }, target, place)
        {
            Replaces = exists,
            IsInPlace = isInPlace,
            IsBeside = origin is not null && IsBeside(target, origin),
            IsHeld = !isOnlyTarget && !isInPlace && mayBeOutranked,
        };
        if (origin is not null)
        {
            Advance(origin.File, SourceState.Taken);
        }

        if (claims.TryGetValue(place, out Claim? first) && !Outranks(claim, first))
        {
            throw Collision(claim, first);
        }

        if (wouldReplaceOther)
        {
            ProtectSources(claim);
        }

        if (wouldReplaceOther && claim.IsBeside && !isOnlyTarget && !ImageLoader.IsMarkedBeside(target))
        {
            throw new CommandException(
                CommandFault.TargetCollision,
                $"Its target '{target}' is a picture of its own, and is left as it is. Keep them apart with -Suffix or -Destination.");
        }

        claims[place] = claim;
        return (exists, whenExists) switch
        {
            (true, WhenTargetExists.Skip) => null,
            (true, WhenTargetExists.Refuse) => throw new CommandException(
                CommandFault.TargetExists,
                $"Its target '{target}' exists. Replace it with -Force, or leave it with -SkipExisting."),
            _ => claim,
        };
    }

    /// <summary>Once all sources are known: throws unless a claim that was held still stands.</summary>
    public void Confirm(Claim claim)
    {
        if (claim.Replaces)
        {
            ProtectSources(claim);
        }

        if (!ReferenceEquals(claims[claim.Place], claim))
        {
            throw Collision(claim, claims[claim.Place]);
        }
    }

    /// <summary>True where a target is its source's name with another extension, as a.png is of a.jpg.</summary>
    public bool IsNamesake(string target, FileOrigin origin) =>
        Places.File(Path.ChangeExtension(origin.File, Path.GetExtension(target))) == Places.File(target);

    /// <summary>True for the IMG_1.jpg beside an IMG_1.HEIC.</summary>
    public bool IsBeside(string target, FileOrigin origin) =>
        origin.GivesWay && Places.File(origin.File) != Places.File(target) && IsNamesake(target, origin);

    private static bool Outranks(Claim later, Claim first) =>
        first.IsHeld && (later.IsInPlace || (first.Origin is { GivesWay: true } && later.Origin is { GivesWay: false }));

    private CommandException Collision(Claim later, Claim first) =>
        new(CommandFault.TargetCollision, $"Its target '{later.Target}' is also the target of '{first.Source}'. {Remedy(later.Origin, first.Origin)}");

    private string Remedy(FileOrigin? one, FileOrigin? other)
    {
        if (namer is null)
        {
            return "Give each picture a file of its own with -Destination or a -Path script block, or put them in one PDF or TIFF with -Combine.";
        }

        if (one is null || other is null)
        {
            return "Name each file with a -Path script block.";
        }

        return Places.FolderOf(one.File) == Places.FolderOf(other.File)
            ? "Keep them apart with another -Format, or with a -Path script block."
            : "Add -RelativeTo with the folder that holds all the sources, and the destination gets the same subfolders.";
    }

    /// <summary>Converting a.jpg must not cost an original a.png that was found with it, even one that the pipeline leaves out.</summary>
    private void ProtectSources(Claim claim)
    {
        SourceState least = claim.Origin is { } origin && IsNamesake(claim.Target, origin) ? SourceState.Listed : SourceState.Taken;
        if (StateOf(claim.Target) >= SourceState.Taken || claim.Origin?.FoundIn.StateOf(claim.Target) >= least)
        {
            throw IsAnotherSource(claim);
        }
    }

    /// <summary>A folder is listed whole before any of it is read. Of files that come one by one, any in the same tree may be next.</summary>
    private bool CouldBeSource(string target, FileOrigin origin) =>
        origin.FoundIn.Lists(target)
        || Places.FolderOf(target) == Places.FolderOf(origin.File)
        || (origin.Root is null && IsInDestination(origin));

    /// <summary>IMG_1.HEIC comes before IMG_1.JPG, which may want the same target or be left out by the pipeline.</summary>
    private bool HasRival(FileOrigin origin, FilePlace target) =>
        origin.GivesWay && FolderScanner.Namesakes(origin.File, Places).Select(origin.Beside).Any(other =>
            !other.GivesWay && (namer is null || (namer.Predict(other) is { } wanted && Places.File(wanted) == target)));

    private bool IsInDestination(FileOrigin? origin) =>
        namer is not null && origin is not null && (namer.Destination is null || Places.Below(namer.Destination, origin.File) is not null);

    private SourceState StateOf(string path)
    {
        lock (sources)
        {
            return sources.GetValueOrDefault(Places.File(path));
        }
    }

    // The pictures of one run may be exported by several threads, as in ForEach-Object -Parallel.
    private void Advance(string path, SourceState state)
    {
        lock (sources)
        {
            sources[Places.File(path)] = (SourceState)Math.Max((int)state, (int)StateOf(path));
        }
    }
}
