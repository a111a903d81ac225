namespace ImageFilters.Cmdlets;

/// <summary>Gives each target of a run to one source, so that no result replaces another result or another source.</summary>
internal sealed class TargetClaims(Run run)
{
    private readonly Dictionary<CanonicalPath, Claim> claims = [];
    private readonly HashSet<CanonicalPath> disputed = [];

    private PathResolver Paths => run.Paths;

    public static CommandException IsAnotherSource(string target) =>
        new(CommandFault.TargetCollision,
            $"Its target '{target}' is another source of this run, so it is not written. Write to another folder, or add -Suffix.");

    public static CommandException TargetExists(string target) =>
        new(CommandFault.TargetExists, $"Its target '{target}' exists. Replace it with -Force, or leave it with -SkipExisting.");

    public static CommandException SourceChanged(string change, string target) =>
        new(CommandFault.SourceChanged,
            $"{change}, and '{target}' is left as it is. Replace that with -Force, or move it away to keep both.");

    /// <summary>More than one source has wanted it.</summary>
    public bool IsDisputed(string target) => disputed.Count > 0 && disputed.Contains(Paths.File(target));

    public bool IsInPlace(string target) => claims.GetValueOrDefault(Paths.File(target)) is { IsInPlace: true };

    /// <summary>True for a file that this run has made or will: a new one, or one that it takes from outside its destination.</summary>
    public bool Makes(string path) =>
        claims.GetValueOrDefault(Paths.File(path)) is { IsHeld: false, IsInPlace: false } claim
        && (!claim.Exists || (run.Namer?.Destination is { } destination && Paths.Below(destination, claim.Origin?.File ?? "") is null));

    /// <summary>Gives a target to a picture, or throws why it cannot have it.</summary>
    /// <param name="source">The picture's.</param>
    /// <param name="result">Names the target.</param>
    /// <param name="whenExists">What the user has allowed.</param>
    public Claim Claim(LedgerEntry source, ExportResult result, WhenTargetExists whenExists)
    {
        (var origin, string target) = (source.Origin as FileOrigin, result.Target ?? "");
        CanonicalPath canonical = Paths.File(target);
        var claim = new Claim(source.Label, origin, target, canonical)
        {
            Exists = Path.Exists(canonical.Path),
            IsInPlace = origin is not null && Paths.File(origin.File) == canonical,
        };
        if (origin is not null)
        {
            run.Files.Protect(origin.File);
        }

        if (whenExists != WhenTargetExists.Refuse && !result.IsCombined && WantsResultAmongSources(claim))
        {
            return whenExists == WhenTargetExists.Skip ? claim with { IsSkipped = true } : claim with { Refusal = IsAnotherSource(target) };
        }

        if (claims.TryGetValue(canonical, out Claim? first) && !Outranks(claim, first))
        {
            throw Collision(claim, first);
        }

        claim = claim.IsInPlace || origin?.Resumed?.Holds(target) != true
            ? AsAllowed(claim, whenExists)
            : AsResumed(claim, origin, result, whenExists);
        Risk risk = claim.ReplacesOther && !(result.IsCombined && run.OnlyTarget is not null) ? Guard(claim) : Risk.None;
        bool mayBeOutranked = risk == Risk.MayBeSource || (origin is not null && HasRival(origin, canonical));
        claims[canonical] = claim = claim with { IsHeld = run.OnlyTarget is null && !claim.IsInPlace && mayBeOutranked };
        return claim is { Refusal: { } refusal } && (claim.IsInPlace || origin?.Resumed?.Holds(target) != true) ? throw refusal : claim;
    }

    /// <summary>
    /// True where an earlier run has left the target beside its source, as a scan's part is, and this run takes it for a source too.
    /// It is never replaced then, but it is no error if it has the very bytes of the new result.
    /// </summary>
    public bool WantsResultAmongSources(Claim claim) =>
        claim is { Exists: true, IsInPlace: false, Origin: { } origin }
        && origin.Resumed?.Holds(claim.Target) != true
        && run.Files.RiskOf(claim.Target, origin) == Risk.IsSource
        && ImageLoader.IsMarkedBeside(claim.Target);

    /// <summary>Keeps the results of a source that is done from the other sources. It throws if one has been replaced already.</summary>
    public void Reserve(FileOrigin origin, IEnumerable<string> results)
    {
        foreach (string result in results)
        {
            CanonicalPath canonical = Paths.File(result);
            bool isInPlace = Paths.File(origin.File) == canonical;
            var claim = new Claim(origin.Label, origin, result, canonical) { Exists = true, IsSkipped = true, IsInPlace = isInPlace };
            claims[canonical] = claims.GetValueOrDefault(canonical) is { ReplacesOther: true, IsHeld: false } first
                ? throw Collision(claim, first)
                : claim;
        }
    }

    /// <summary>Once all sources are known: throws unless a claim that was held still stands.</summary>
    public void Confirm(Claim claim)
    {
        if (claim.ReplacesOther && run.Files.RiskOf(claim.Target, claim.Origin) == Risk.IsSource)
        {
            throw IsAnotherSource(claim.Target);
        }

        if (!ReferenceEquals(claims[claim.Canonical], claim))
        {
            throw Collision(claim, claims[claim.Canonical]);
        }
    }

    private static bool Outranks(Claim later, Claim first) =>
        first.IsHeld && (later.IsInPlace || (first.Origin is { GivesWay: true } && later.Origin is { GivesWay: false }));

    private static Claim AsAllowed(Claim claim, WhenTargetExists whenExists) => (claim.Exists, whenExists) switch
    {
        (true, WhenTargetExists.Skip) => claim with { IsSkipped = true },
        (true, WhenTargetExists.Refuse) => claim with { Refusal = TargetExists(claim.Target) },
        _ => claim,
    };

    /// <summary>A combined file can be judged only once all its sources have come, so until then it is neither skipped nor refused.</summary>
    private static Claim AsResumed(Claim claim, FileOrigin origin, ExportResult result, WhenTargetExists whenExists)
    {
        bool mayReplace = whenExists == WhenTargetExists.Replace;
        if (origin.Resumed is not { } earlier || result.IsCombined)
        {
            return AsAllowed(claim, mayReplace ? whenExists : WhenTargetExists.Refuse);
        }

        if (!claim.Exists && !mayReplace && earlier.OutdatedFileOf(result.UnnumberedTarget ?? claim.Target, origin) is { } outdated)
        {
            throw SourceChanged(EarlierResults.HasChanged, outdated);
        }

        return (File.Exists(claim.Canonical.Path) ? earlier.StandingOf(claim.Target, origin) : default) switch
        {
            { Kind: Standing.Current } => claim with { IsSkipped = true },
            { Kind: Standing.Short } => claim,
            { Kind: Standing.Outdated, Detail: var change } when !mayReplace =>
                claim with { Refusal = SourceChanged(change, claim.Target) },
            { Kind: Standing.Taken, Detail: var other } => throw new CommandException(
                CommandFault.TargetCollision, $"Its target '{claim.Target}' is the result of '{other}'. Rename one of the two sources."),
            _ => AsAllowed(claim, whenExists),
        };
    }

    /// <summary>Throws if replacing the target would cost an original.</summary>
    private Risk Guard(Claim claim)
    {
        Risk risk = run.Files.RiskOf(claim.Target, claim.Origin);
        if (risk == Risk.IsSource)
        {
            throw IsAnotherSource(claim.Target);
        }

        bool isCopy = claim.Origin is { } origin && run.Files.IsCopyBeside(claim.Target, origin);
        return isCopy && run.OnlyTarget is null && !ImageLoader.IsMarkedBeside(claim.Target)
            ? throw new CommandException(
                CommandFault.TargetCollision,
                $"Its target '{claim.Target}' is a picture of its own, and is left as it is. Keep them apart with -Suffix or -Destination.")
            : risk;
    }

    private CommandException Collision(Claim later, Claim first)
    {
        disputed.Add(later.Canonical);
        if (first.IsInPlace && !later.IsInPlace)
        {
            return IsAnotherSource(later.Target);
        }

        string cause = later.Source == first.Source && later.Origin is { PageCount: > 1, IsPicked: false }
            ? $"A page of it has come twice for '{later.Target}', or long after the others. "
                + "Put Sort-Object SourcePath, Page before the export."
            : $"Its target '{later.Target}' is also the target of '{first.Source}'. {Remedy(later.Origin, first.Origin)}";
        return new CommandException(CommandFault.TargetCollision, cause);
    }

    private string Remedy(FileOrigin? one, FileOrigin? other)
    {
        if (run.Namer is null)
        {
            return run.Combines
                ? "Sort the pictures so that those of one file follow each other."
                : "Give each picture a file of its own with -Destination or a -Path script block, "
                    + "or put them in one PDF or TIFF with -Combine.";
        }

        if (one is null || other is null)
        {
            return "Name each file with a -Path script block.";
        }

        return Paths.FolderOf(one.File) == Paths.FolderOf(other.File)
            ? "Keep them apart with another -Format, or with a -Path script block."
            : "Add -RelativeTo with the folder that holds all the sources, and the destination gets the same subfolders.";
    }

    /// <summary>IMG_1.HEIC comes before IMG_1.JPG, which may want the same target or be left out by the pipeline.</summary>
    private bool HasRival(FileOrigin origin, CanonicalPath target) =>
        origin.GivesWay && FolderScanner.Namesakes(origin.File, Paths).Select(origin.Sibling).Any(other =>
            !other.GivesWay && (run.Namer is null || (run.Namer.Predict(other) is { } wanted && Paths.File(wanted) == target)));
}
