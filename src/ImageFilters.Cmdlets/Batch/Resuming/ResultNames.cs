using System.Collections.Concurrent;
using System.Globalization;

namespace ImageFilters.Cmdlets;

/// <summary>Finds results by their names alone: those of an earlier release, of a run that did not resume, or of a ledger that is lost.</summary>
/// <param name="run">The run that is resumed.</param>
/// <param name="folder">Where its results are.</param>
/// <param name="exactNames">The naming of the export that writes there. Without one, a result in any format counts.</param>
/// <param name="cancellation">Stops the reading of a file.</param>
internal sealed class ResultNames(Run run, string folder, TargetNamer? exactNames, CancellationToken cancellation)
{
    private readonly TargetNamer namer = exactNames ?? new TargetNamer(folder);

    /// <summary>Each target, with the sources that would be written there, in their order.</summary>
    private readonly ConcurrentDictionary<CanonicalPath, FileOrigin[]> makers = [];

    private readonly ConcurrentDictionary<string, int> pageCounts = [];
    private readonly HashSet<CanonicalPath> searchedFolders = [];

    public void Expect(FileOrigin origin)
    {
        if (TargetOf(origin) is { } target && !run.Files.AreOne(origin.File, target) && !run.Files.IsCopyBeside(target, origin))
        {
            makers[run.Paths.File(target)] = [.. MakersOfWhole(target).Append(origin).OrderBy(maker => maker.GivesWay)];
        }
    }

    /// <summary>A file that comes alone may be the result of one beside it that has not come yet.</summary>
    public void ExpectNeighbours(FileOrigin origin, bool includePdf)
    {
        bool renames = namer is { Suffix.Length: > 0 } or { Format: not null };
        if (renames && run.Paths.Below(folder, origin.File) is not null && searchedFolders.Add(run.Paths.FolderOf(origin.File)))
        {
            // A folder that cannot be listed has no neighbours to tell of.
            new FolderScanner(run.Paths, [], cancellation) { IncludePdf = includePdf || FolderScanner.NamesPdf(origin.File) }
                .Scan(Path.GetDirectoryName(origin.File) ?? folder, (_, _) => { })
                .ForEach(neighbour => Expect(origin.Sibling(neighbour)));
        }
    }

    /// <summary>With no export to say otherwise, a file that comes alone from a subfolder of the folder is taken to be replaced in place.</summary>
    public string? TargetOf(FileOrigin origin)
    {
        bool isInPlace = exactNames is null && origin.Root is null && run.Paths.Below(folder, origin.File) is not null;
        return (isInPlace ? namer with { RelativeTo = folder } : namer).Predict(origin);
    }

    /// <summary>The target, and where no export tells the format, the names that -Format could have given.</summary>
    public IEnumerable<string> Candidates(FileOrigin origin, string target) =>
        exactNames is null ? InOtherFormats(origin, target).Prepend(target) : [target];

    /// <summary>The sources whose result, or one of whose numbered pages, would have this name.</summary>
    public IEnumerable<FileOrigin> MakersOf(string path)
    {
        FileOrigin[] ofWhole = MakersOfWhole(path);
        IEnumerable<FileOrigin> found = ofWhole.Length > 1 ? ofWhole.Where(maker => FileCount(maker, path) == 1) : ofWhole;
        string stem = Path.ChangeExtension(path, null);
        int dash = stem.LastIndexOf('-');
        if (dash < 0 || !int.TryParse(stem.AsSpan(dash + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int page))
        {
            return found;
        }

        string whole = stem[..dash] + Path.GetExtension(path);
        return found.Concat(MakersOfWhole(whole).Where(maker =>
            FileCount(maker, whole) is > 1 and var count
            && page >= 1 && page <= count
            && run.Files.AreOne(ImageOrigin.Numbered(whole, page, count), path)));
    }

    /// <summary>Another source of the run that wants the same file. A phone's picture is no rival to the camera's own JPEG.</summary>
    public FileOrigin? RivalFor(string file, FileOrigin origin) => MakersOf(file).FirstOrDefault(other =>
        !run.Files.AreOne(other.File, origin.File) && run.Files.IsListed(other.File) && (origin.GivesWay || !other.GivesWay)
        && (FileCount(other, file) == 1 || !MakersOfWhole(file).Contains(other)));

    /// <summary>The files that a source would have given: the target, or else its numbered pages. Null unless all are there.</summary>
    public string[]? FilesOf(FileOrigin origin, string target)
    {
        // A source of several pages has one such file too after Import-Image -Frame, unless that is another source's.
        bool isAlone = MakersOfWhole(target).All(maker => run.Files.AreOne(maker.File, origin.File));
        if (File.Exists(target) && (isAlone || FileCount(origin, target) == 1))
        {
            return [target];
        }

        int count = FileCount(origin, target);
        IEnumerable<string> pages = Enumerable.Range(1, count).Select(page => ImageOrigin.Numbered(target, page, count));
        return count > 1 && pages.All(File.Exists) ? [.. pages] : null;
    }

    private FileOrigin[] MakersOfWhole(string target) => makers.GetValueOrDefault(run.Paths.File(target), []);

    /// <summary>But for those that belong to another source.</summary>
    private IEnumerable<string> InOtherFormats(FileOrigin origin, string target) => ImageFormat.All
        .Where(format => format.Can(FormatAbilities.Write))
        .Select(format => format.Extensions[0])
        .Where(extension => !File.Exists(Path.ChangeExtension(origin.File, extension)))
        .Select(extension => Path.ChangeExtension(target, extension))
        .Where(candidate => MakersOfWhole(candidate).Length == 0);

    private int FileCount(FileOrigin origin, string target) =>
        TargetNamer.SplitsPages(target) ? pageCounts.GetOrAdd(origin.File, _ => CountPages(origin)) : 1;

    private int CountPages(FileOrigin origin)
    {
        try
        {
            bool mayHavePages = FolderScanner.FormatOf(origin.File)?.Can(FormatAbilities.Pages) == true;
            return mayHavePages ? ImageLoader.ReadInfo(origin, cancellation).PageCount : 1;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            // It gets its error when it is read.
            return 1;
        }
    }
}
