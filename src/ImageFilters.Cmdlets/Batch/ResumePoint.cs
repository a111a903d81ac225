using System.Collections.Concurrent;
using System.Globalization;

namespace ImageFilters.Cmdlets;

/// <summary>Why a file is passed over.</summary>
/// <param name="Reason">In words for the user.</param>
/// <param name="IsDoubtful">The file that is taken for a result may be another picture.</param>
internal sealed record Skip(string Reason, bool IsDoubtful = false);

/// <summary>Tells which of a run's sources already have their results in a folder, without decoding them.</summary>
/// <param name="run">The run that is resumed.</param>
/// <param name="folder">Where its results are.</param>
/// <param name="exactNames">The naming of the export that writes there. Without one, a result in any format counts.</param>
/// <param name="includePdf">PDFs are among the sources.</param>
/// <param name="cancellation">Stops the reading of a file.</param>
internal sealed class ResumePoint(Run run, string folder, TargetNamer? exactNames, bool includePdf, CancellationToken cancellation)
{
    private readonly TargetNamer namer = exactNames ?? new TargetNamer(folder);

    /// <summary>Each target, with the sources that would be written there, in their order.</summary>
    private readonly ConcurrentDictionary<FilePlace, FileOrigin[]> makers = [];

    private readonly ConcurrentDictionary<FileOrigin, int> pageCounts = [];
    private readonly HashSet<FilePlace> searchedFolders = [];

    public static Skip Done { get; } = new("Skipped, since its result exists.");

    public void Expect(FileOrigin origin)
    {
        if (TargetOf(origin) is { } target && !IsSame(origin.File, target) && !run.IsBeside(target, origin))
        {
            makers[run.Places.File(target)] = [.. MakersOf(target).Append(origin).OrderBy(maker => maker.GivesWay)];
        }
    }

    /// <summary>A file that comes alone may be the result of one beside it that has not come yet.</summary>
    public void ExpectNeighbours(FileOrigin origin)
    {
        bool renames = namer is { Suffix.Length: > 0 } or { Format: not null };
        FilePlace home = run.Places.FolderOf(origin.File);
        if (renames && run.Places.Below(folder, origin.File) is not null && searchedFolders.Add(home))
        {
            // A folder that cannot be listed has no neighbours to tell of.
            new FolderScanner(run.Places, [], cancellation) { IncludePdf = includePdf || FolderScanner.NamesPdf(origin.File) }
                .Scan(Path.GetDirectoryName(origin.File) ?? folder, (_, _) => { })
                .ForEach(neighbour => Expect(origin.Beside(neighbour)));
        }
    }

    /// <summary>Null for a file that is still to be done. It may run on any thread.</summary>
    public Skip? Check(FileOrigin origin)
    {
        if (MakerOf(origin.File) is { } maker)
        {
            bool isDoubtful = !run.Lists(maker.File) && run.IsNamesake(origin.File, maker);
            return new Skip($"Skipped, since it is taken for the result of '{maker.File}'.", isDoubtful);
        }

        if (TargetOf(origin) is not { } target || !IsDone(origin, target))
        {
            return null;
        }

        if (run.IsBeside(target, origin) && File.Exists(target) && !ImageLoader.IsMarkedBeside(target))
        {
            return new Skip($"Skipped, since its target '{target}' is a picture of its own.", IsDoubtful: true);
        }

        FileOrigin? first = MakersOf(target).FirstOrDefault(other => run.Lists(other.File));
        return first is not null && !IsSame(first.File, origin.File) && !IsSplit(origin, target) && !IsSplit(first, target)
            ? new Skip($"Skipped, since '{target}' exists, but that is also the target of '{first.File}'.", IsDoubtful: true)
            : Done;
    }

    /// <summary>True for a page whose numbered file exists, when the run was stopped among the pages of one source.</summary>
    public bool HasPage(FileOrigin origin, int page, int pageCount) =>
        pageCount > 1
        && exactNames?.Predict(origin) is { } target
        && TargetNamer.SplitsPages(target)
        && File.Exists(TargetNamer.Numbered(target, page, pageCount));

    /// <summary>With no export to say otherwise, a file that comes alone from a subfolder of the folder is taken to be replaced in place.</summary>
    private string? TargetOf(FileOrigin origin)
    {
        bool isInPlace = exactNames is null && origin.Root is null && run.Places.Below(folder, origin.File) is not null;
        return (isInPlace ? namer with { RelativeTo = folder } : namer).Predict(origin);
    }

    private bool IsSame(string first, string second) => run.Places.File(first) == run.Places.File(second);

    private FileOrigin[] MakersOf(string target) => makers.GetValueOrDefault(run.Places.File(target), []);

    /// <summary>The source whose result, or one of whose numbered pages, has this name.</summary>
    private FileOrigin? MakerOf(string path)
    {
        if (MakersOf(path).FirstOrDefault() is { } found)
        {
            return found;
        }

        string stem = Path.ChangeExtension(path, null);
        int dash = stem.LastIndexOf('-');
        if (dash < 0 || !int.TryParse(stem.AsSpan(dash + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int page))
        {
            return null;
        }

        string whole = stem[..dash] + Path.GetExtension(path);
        return MakersOf(whole).FirstOrDefault(maker =>
            FileCount(maker, whole) is > 1 and var count && page >= 1 && page <= count && IsSame(TargetNamer.Numbered(whole, page, count), path));
    }

    private bool IsDone(FileOrigin origin, string target)
    {
        if (IsSame(origin.File, target))
        {
            return ImageLoader.IsMarkedInPlace(origin, cancellation);
        }

        string[] candidates = exactNames is null ? [target, .. InOtherFormats(origin, target)] : [target];
        return candidates.Any(candidate => HasWhole(origin, candidate) || HasAllPages(origin, candidate));
    }

    /// <summary>The names that -Format could have given, but for those that belong to another source.</summary>
    private IEnumerable<string> InOtherFormats(FileOrigin origin, string target) => ImageFormat.All
        .Where(format => format.Can(FormatAbilities.Write))
        .Select(format => format.Extensions[0])
        .Where(extension => !File.Exists(Path.ChangeExtension(origin.File, extension)))
        .Select(extension => Path.ChangeExtension(target, extension))
        .Where(candidate => MakersOf(candidate).Length == 0);

    private bool IsSplit(FileOrigin origin, string target) => FileCount(origin, target) > 1;

    private int FileCount(FileOrigin origin, string target) => TargetNamer.SplitsPages(target) ? pageCounts.GetOrAdd(origin, CountPages) : 1;

    /// <summary>A source of several pages has one such file too after Import-Image -Frame, unless that is another source's.</summary>
    private bool HasWhole(FileOrigin origin, string target) =>
        File.Exists(target) && (MakersOf(target).All(maker => IsSame(maker.File, origin.File)) || !IsSplit(origin, target));

    private bool HasAllPages(FileOrigin origin, string target) =>
        FileCount(origin, target) is > 1 and var count && Enumerable.Range(1, count).All(page => File.Exists(TargetNamer.Numbered(target, page, count)));

    private int CountPages(FileOrigin origin)
    {
        try
        {
            return FolderScanner.FormatOf(origin.File)?.Can(FormatAbilities.Pages) == true ? ImageLoader.ReadInfo(origin, cancellation).PageCount : 1;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            // It gets its error when it is read.
            return 1;
        }
    }
}
