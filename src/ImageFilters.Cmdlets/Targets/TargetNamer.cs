namespace ImageFilters.Cmdlets;

/// <summary>The name that a source gets under a destination folder, or without one in its own folder.</summary>
internal sealed record TargetNamer(string? Destination, ImageFormat? Format = null, string Suffix = "", string? RelativeTo = null)
{
    public static bool SplitsPages(string target) =>
        ImageFormat.ForExtension(Path.GetExtension(target))?.Can(FormatAbilities.Pages) != true;

    /// <summary>True for a picture that shares its file with others, where the format lets it. The prints on one bed do not.</summary>
    public static bool IsPageOfMany(RasterImage image) =>
        image.Origin is { IsPicked: false } and ({ PageCount: > 1 } or { PartCount: > 1, Document: not null });

    /// <summary>With the number of its page and that of its part, where it is one of several: scan-01.png to scan-12.png.</summary>
    public static string Numbered(string target, RasterImage image) => image.Origin is { } origin
        ? ImageOrigin.Numbered(
            ImageOrigin.Numbered(target, origin.Page, origin.IsPicked ? 1 : origin.PageCount), origin.Part, origin.PartCount)
        : target;

    public static ImageFormat? FormatOf(RasterImage image) =>
        ImageFormat.All.FirstOrDefault(format => format.Name == image.Metadata.Encoding?.Format);

    public string For(RasterImage image) => For(image.Origin, FormatOf(image));

    public string For(ImageOrigin? origin, ImageFormat? content)
    {
        if (Name(origin as FileOrigin, Path.GetFileName(origin?.Path) ?? "image", () => content) is { } target)
        {
            return target;
        }

        string cause = Destination is null
            ? "It has no file to be written beside. Give -Path or -Destination."
            : $"It is not inside the -RelativeTo folder '{RelativeTo}'.";
        throw new CommandException(CommandFault.InvalidTarget, cause);
    }

    /// <summary>The name of a file that has not been read; null if it would get none.</summary>
    public string? Predict(FileOrigin origin) => Name(origin, Path.GetFileName(origin.File), () => FolderScanner.FormatOf(origin.File));

    private string? Name(FileOrigin? origin, string name, Func<ImageFormat?> formatOfContent)
    {
        if (Mirrored(origin, name) is not { } path)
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

        string stem = named is null ? path : path[..^extension.Length];
        ImageFormat format = Format ?? (named ?? formatOfContent())?.WrittenAs ?? ImageFormat.Png;
        return stem + Suffix + (format == named ? extension : format.Extensions[0]);
    }

    /// <summary>Where the source would go under its own name.</summary>
    private string? Mirrored(FileOrigin? origin, string name)
    {
        if (Destination is null)
        {
            return origin?.File;
        }

        if (origin is null || RelativeTo is null)
        {
            return Path.Combine(Destination, origin?.PathInTree ?? name);
        }

        return origin.FoundIn.Paths.Below(RelativeTo, origin.File) is { } relative ? Path.Combine(Destination, relative) : null;
    }
}
