namespace ImageFilters.Cmdlets;

/// <summary>Finds the picture that another is measured against, in one file or in a folder.</summary>
internal sealed class ReferenceFinder(string path, CancellationToken cancellation)
{
    private readonly Run run = new();
    private (FilePlace Place, DecodedFile File)? last;

    /// <summary>A reference with several pages gives the page of the same number.</summary>
    public RasterImage For(RasterImage image)
    {
        string file = Directory.Exists(path) ? FindInFolder(image) : path;
        IReadOnlyList<RasterImage> pages = Read(file, image.Origin?.MaxMegapixels ?? PixelLimit.DefaultMegapixels);
        return pages.Count == 1 ? pages[0]
            : pages.ElementAtOrDefault(image.Page - 1) ?? throw new CommandException(CommandFault.ReferenceNotFound, $"Its reference '{file}' has no page {image.Page}.");
    }

    /// <summary>By its place in the tree that it was read from, or else by its name; in the same format, or else in the one other.</summary>
    private string FindInFolder(RasterImage image)
    {
        string? inTree = (image.Origin as FileOrigin)?.PathInTree;
        foreach (string candidate in new[] { inTree, image.Name }.OfType<string>().Select(name => Path.Combine(path, name)))
        {
            string[] found = File.Exists(candidate) ? [candidate] : [.. FolderScanner.Namesakes(candidate, run.Places)];
            if (found.Length > 0)
            {
                return found is [var only] ? only
                    : throw new CommandException(CommandFault.ReferenceNotFound, $"More than one file could be its reference: '{string.Join("', '", found)}'.");
            }
        }

        throw new CommandException(CommandFault.ReferenceNotFound, $"The folder '{path}' has no reference named {image.BaseName}.");
    }

    private IReadOnlyList<RasterImage> Read(string file, double maxMegapixels)
    {
        try
        {
            if (last?.Place != run.Places.File(file))
            {
                last = (run.Places.File(file), ImageLoader.Read(new FileOrigin(file, run) { MaxMegapixels = maxMegapixels }, null, cancellation));
            }

            return last.Value.File.Pages;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            throw new CommandException(CommandFault.ReferenceUnreadable, $"Its reference cannot be used. {Errors.ForFile(error, file).Exception.Message}", error);
        }
    }
}
