namespace ImageFilters.Cmdlets;

/// <summary>Tells which sources already have their results in a folder, without decoding them.</summary>
internal sealed class ResumePoint(string folder, CancellationToken cancellation)
{
    private TargetNamer? exportsNamer;

    public string Folder { get; } = folder;

    /// <summary>The test for the files of one batch. It runs on background threads.</summary>
    public Func<ImageOrigin, bool> For(IReadOnlyList<ImageOrigin> batch)
    {
        // An Export-Image further down the pipeline knows the exact names, with their suffix and format.
        exportsNamer = ActiveExport.NamerFor(Folder);
        TargetNamer namer = exportsNamer ?? new TargetNamer(Folder);
        Dictionary<string, string?> targets = batch.DistinctBy(origin => origin.Path).ToDictionary(origin => origin.Path, namer.Predict);
        var results = targets.Where(pair => pair.Key != pair.Value).Select(pair => pair.Value).ToHashSet(FilePaths.Comparer);
        return origin => results.Contains(origin.Path) || (targets[origin.Path] is { } target && IsDone(origin, target));
    }

    /// <summary>True for a page whose numbered file exists, when the run was stopped among the pages of one source.</summary>
    public bool HasPage(RasterImage page) =>
        page.Origin is { PageCount: > 1, IsPicked: false } origin
        && exportsNamer?.Predict(origin) is { } target
        && TargetNamer.SplitsPages(target)
        && File.Exists(TargetNamer.Numbered(target, origin.Page, origin.PageCount));

    private bool IsDone(ImageOrigin origin, string target)
    {
        if (FilePaths.AreSame(origin.Path, target))
        {
            return ImageLoader.Inspect(origin, cancellation).IsMarkedInPlace;
        }

        string[] candidates = exportsNamer is null ? [target, .. InOtherFormats(origin, target)] : [target];
        return candidates.Any(File.Exists) || HasAllPages(origin, [.. candidates.Where(TargetNamer.SplitsPages)]);
    }

    /// <summary>The names that -Format could have given, but for those that belong to another source.</summary>
    private static IEnumerable<string> InOtherFormats(ImageOrigin origin, string target) => ImageFormat.All
        .Select(format => format.Extensions[0])
        .Where(extension => !File.Exists(Path.ChangeExtension(origin.Path, extension)))
        .Select(extension => Path.ChangeExtension(target, extension));

    private bool HasAllPages(ImageOrigin origin, string[] targets)
    {
        if (targets.Length == 0 || FolderScanner.FormatOf(origin.Path)?.Can(FormatAbilities.Pages) != true)
        {
            return false;
        }

        int count = ImageLoader.Inspect(origin, cancellation).Pages.Count;
        return count > 1 && targets.Any(target => Enumerable.Range(1, count).All(page => File.Exists(TargetNamer.Numbered(target, page, count))));
    }
}
