using System.Globalization;

namespace ImageFilters.Cmdlets;

/// <summary>The name that a source gets under a destination folder.</summary>
internal sealed record TargetNamer(string Destination, ImageFormat? Format = null, string Suffix = "", string? RelativeTo = null)
{
    public static bool SplitsPages(string target) => ImageFormat.ForExtension(Path.GetExtension(target))?.Can(FormatAbilities.Pages) != true;

    /// <summary>scan.png gives scan-01.png to scan-12.png: padded, so that the files sort in page order.</summary>
    public static string Numbered(string target, int page, int pageCount)
    {
        string extension = Path.GetExtension(target);
        string number = page.ToString(CultureInfo.InvariantCulture).PadLeft(pageCount.ToString(CultureInfo.InvariantCulture).Length, '0');
        return $"{target[..^extension.Length]}-{number}{extension}";
    }

    public static ImageFormat? FormatOf(RasterImage image) => ImageFormat.All.FirstOrDefault(format => format.Name == image.Metadata.Encoding?.Format);

    public string For(RasterImage image) =>
        Name(image.Origin as FileOrigin, image.Name, () => FormatOf(image))
        ?? throw new CommandException(CommandFault.InvalidTarget, $"It is not inside the -RelativeTo folder '{RelativeTo}'.");

    /// <summary>The name of a file that has not been read; null if it would get none.</summary>
    public string? Predict(FileOrigin origin) => Name(origin, Path.GetFileName(origin.File), () => FolderScanner.FormatOf(origin.File));

    private string? Name(FileOrigin? origin, string name, Func<ImageFormat?> formatOfContent)
    {
        string? relative = origin is not null && RelativeTo is not null ? origin.FoundIn.Places.Below(RelativeTo, origin.File) : origin?.PathInTree ?? name;
        if (relative is null)
        {
            return null;
        }

        // An extension that is no picture's is part of the name, as in scan.001.
        string extension = Path.GetExtension(name);
        ImageFormat? named = ImageFormat.ForExtension(extension);
        if (named is CompanionFormat && formatOfContent() is not (null or CompanionFormat))
        {
            // A JPEG that is called a.avif needs no companion to be written.
            named = null;
        }

        string stem = named is null ? relative : relative[..^extension.Length];
        ImageFormat format = Format ?? (named ?? formatOfContent())?.WrittenAs ?? ImageFormat.Png;
        return Path.Combine(Destination, stem + Suffix + (format == named ? extension : format.Extensions[0]));
    }
}
