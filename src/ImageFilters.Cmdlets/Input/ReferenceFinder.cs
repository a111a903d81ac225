namespace ImageFilters.Cmdlets;

/// <summary>Finds the picture that another is measured against, in one file or in a folder.</summary>
internal sealed class ReferenceFinder(string path, CancellationToken cancellation)
{
    private (string Path, DecodedFile File)? last;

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
        string? inTree = image.Origin is { Root: { } root } origin ? FilePaths.Below(root, origin.Path) : null;
        foreach (string candidate in new[] { inTree, image.Name }.OfType<string>().Select(name => Path.Combine(path, name)))
        {
            string[] found = File.Exists(candidate) ? [candidate] : InOtherFormats(candidate);
            if (found.Length > 0)
            {
                return found is [var only] ? only
                    : throw new CommandException(CommandFault.ReferenceNotFound, $"More than one file could be its reference: '{string.Join("', '", found)}'.");
            }
        }

        throw new CommandException(CommandFault.ReferenceNotFound, $"The folder '{path}' has no reference named {image.BaseName}.");
    }

    private static string[] InOtherFormats(string candidate) =>
    [
        .. ImageFormat.All.SelectMany(format => format.Extensions)
            .SelectMany(extension => new[] { extension, extension.ToUpperInvariant() })
            .Select(extension => Path.ChangeExtension(candidate, extension))
            .Where(File.Exists)
            .Distinct(StringComparer.OrdinalIgnoreCase),
    ];

    private IReadOnlyList<RasterImage> Read(string file, double maxMegapixels)
    {
        try
        {
            if (last?.Path != file)
            {
                last = (file, ImageLoader.Read(new ImageOrigin(file) { MaxMegapixels = maxMegapixels }, null, cancellation));
            }

            return last.Value.File.Pages;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            throw new CommandException(CommandFault.ReferenceUnreadable, $"Its reference cannot be used. {Errors.ForFile(error, file).Exception.Message}", error);
        }
    }
}
