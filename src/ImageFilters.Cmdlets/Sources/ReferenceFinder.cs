namespace ImageFilters.Cmdlets;

/// <summary>Finds the picture that another is measured against: in bytes, in one file or in a folder.</summary>
internal sealed class ReferenceFinder
{
    private readonly Run run = new();
    private readonly Func<RasterImage, SourceOrigin> find;
    private readonly CancellationToken cancellation;
    private (object Source, PageReader Pages)? opened;
    private RasterImage? last;

    public ReferenceFinder(BytesOrigin bytes, CancellationToken cancellation) => (find, this.cancellation) = (_ => bytes, cancellation);

    public ReferenceFinder(string path, CancellationToken cancellation) =>
        (find, this.cancellation) = (image => new FileOrigin(Directory.Exists(path) ? FindInFolder(path, image) : path, run), cancellation);

    /// <summary>A reference with several pages gives the page of the same number.</summary>
    public RasterImage For(RasterImage image)
    {
        SourceOrigin origin = find(image);
        try
        {
            return Read(origin, image)
                ?? throw new CommandException(CommandFault.ReferenceNotFound, $"Its reference '{origin.Label}' has no page {image.Page}.");
        }
        catch (Exception error) when (Errors.IsAboutFile(error) && error is not CommandException)
        {
            string cause = Errors.ForFile(error, origin.Label).Exception.Message;
            throw new CommandException(CommandFault.ReferenceUnreadable, $"Its reference cannot be used. {cause}", error);
        }
    }

    /// <summary>By its path in the tree that it was read from, or else by its name; in the same format, or else in the one other.</summary>
    private string FindInFolder(string folder, RasterImage image)
    {
        string? inTree = (image.Origin as FileOrigin)?.PathInTree;
        foreach (string candidate in new[] { inTree, image.Name }.OfType<string>().Select(name => Path.Combine(folder, name)))
        {
            string[] found = File.Exists(candidate) ? [candidate] : [.. FolderScanner.Namesakes(candidate, run.Paths)];
            found = found.All(FolderScanner.GivesWay) ? found : Array.FindAll(found, path => !FolderScanner.GivesWay(path));
            if (found.Length > 0)
            {
                return found is [var only] ? only
                    : throw new CommandException(
                        CommandFault.ReferenceNotFound, $"More than one file could be its reference: '{string.Join("', '", found)}'.");
            }
        }

        throw new CommandException(CommandFault.ReferenceNotFound, $"The folder '{folder}' has no reference named {image.BaseName}.");
    }

    private RasterImage? Read(SourceOrigin origin, RasterImage image)
    {
        object source = origin is FileOrigin file ? run.Paths.File(file.File) : origin;
        if (opened?.Source != source)
        {
            double limit = image.Origin?.MaxMegapixels ?? PixelLimit.DefaultMegapixels;
            (opened, last) = ((source, ImageLoader.OpenPages(origin with { MaxMegapixels = limit }, null, cancellation)), null);
        }

        PageReader pages = opened.Value.Pages;
        int number = pages.Numbers is [var only] ? only : image.Page;
        if (last?.Page != number)
        {
            last = pages.Numbers.Contains(number) ? pages.Read(number, cancellation).Image : null;
        }

        return last;
    }
}
