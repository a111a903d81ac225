namespace ImageFilters.Cmdlets;

/// <summary>
/// Resumes a run whose sources all go into one file. That is done only if the very sources of its record come, each as it was.
/// So they are held back unread, until another comes or the pipeline ends.
/// </summary>
internal sealed class CombinedResume
{
    private readonly EarlierResults earlier;
    private readonly string target;
    private readonly int? frame;
    private readonly Dictionary<(string Tree, string Path), SourceState> awaited = [];
    private readonly List<SourceOrigin> held = [];
    private bool isHolding;

    public CombinedResume(EarlierResults earlier, string target, int? frame)
    {
        (this.earlier, this.target, this.frame) = (earlier, target, frame);
        if (earlier.RecordOfCombined(target) is { IsComplete: true, Results.Length: 1 } record && File.Exists(target))
        {
            isHolding = record.Sources.All(source => awaited.TryAdd((source.Tree, source.Path), source));
        }
    }

    /// <summary>What all sources are, if none is missing from those that are held.</summary>
    public Skip? Done => isHolding && awaited.Count == 0 ? Skip.Done with { Results = [target] } : null;

    /// <summary>Judges a combined file that exists, by the sources that have gone into its new version.</summary>
    public static Verdict StandingOf(EarlierResults earlier, string target, IReadOnlyList<LedgerEntry> sources)
    {
        SourceState[] now = [.. sources.Select(source => source.Origin).OfType<FileOrigin>().Select(earlier.Trees.Describe)];
        if (earlier.RecordOfCombined(target) is not { Results: [var result] } record)
        {
            var made = FileStamp.Of(target);
            int pages = sources.Sum(source => source.Expected + source.OtherPages - source.Count(PageOutcome.Blank));
            return Array.Find(now, source => source.Stamp.IsNewerThan(made)) is { } newer
                ? new Verdict(Standing.Outdated, $"'{newer.Path}' is newer than the combined file")
                : new Verdict(CountPages(target) == pages ? Standing.Current : Standing.Unknown);
        }

        return (FirstChange(record.Sources, now), record.IsComplete) switch
        {
            ({ } change, _) => new Verdict(Standing.Outdated, $"{change} since the combined file was made"),
            (_, true) => new Verdict(now.Length == sources.Count ? Standing.Current : Standing.Unknown),
            _ => new Verdict(result.Length == FileStamp.Of(target).Length ? Standing.Short : Standing.Unknown),
        };
    }

    /// <summary>The sources that are to be read now, in their order.</summary>
    public IReadOnlyList<SourceOrigin> Offer(IReadOnlyList<SourceOrigin> origins)
    {
        held.AddRange(origins);
        isHolding = isHolding && origins.All(IsAwaited);
        return isHolding ? [] : Release();
    }

    public IReadOnlyList<SourceOrigin> Release()
    {
        SourceOrigin[] due = [.. held];
        held.Clear();
        isHolding = false;
        return due;
    }

    /// <summary>Sources are matched by name and content, so that their folder may have moved.</summary>
    private static string? FirstChange(SourceState[] before, SourceState[] now)
    {
        ILookup<string, SourceState> earlier = before.ToLookup(source => source.Name), later = now.ToLookup(source => source.Name);
        if (Array.Find(now, source => !earlier[source.Name].Any(source.HasContentOf)) is { } other)
        {
            return $"'{other.Path}' has {(earlier.Contains(other.Name) ? "changed" : "been added")}";
        }

        return Array.Find(before, source => !later[source.Name].Any(source.HasContentOf)) is { } gone ? $"'{gone.Path}' has gone"
            : before.Length != now.Length ? "The number of sources has changed"
            : null;
    }

    private static int CountPages(string file)
    {
        try
        {
            return ImageLoader.ReadInfo(new FileOrigin(file, new Run()), CancellationToken.None).PageCount;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            return 0;
        }
    }

    private bool IsAwaited(SourceOrigin origin)
    {
        try
        {
            return origin is FileOrigin file
                && earlier.Trees.Describe(file) is var named
                && awaited.Remove((named.Tree, named.Path), out SourceState? recorded)
                && earlier.Confirm(recorded, file, frame) is not null;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            // It gets its error when it is read.
            return false;
        }
    }
}
