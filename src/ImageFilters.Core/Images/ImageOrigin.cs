using System.Globalization;

namespace ImageFilters;

/// <summary>Where a picture was read from. Whoever reads it may derive from this, and gets the same type back on each result.</summary>
/// <param name="Path">Null for a picture that came as bytes.</param>
internal record ImageOrigin(string? Path)
{
    public int Page { get; init; } = 1;

    public int PageCount { get; init; } = 1;

    /// <summary>Which of the pictures that were cut out of one page this is, from 1.</summary>
    public int Part { get; init; } = 1;

    public int PartCount { get; init; } = 1;

    /// <summary>It was cut out of its page, be it as the only part.</summary>
    public bool IsPart { get; init; }

    /// <summary>The PDF that the picture is a page of.</summary>
    public SourceDocument? Document { get; init; }

    /// <summary>How many of the source's pages are pictures.</summary>
    public int PictureCount => Document?.PictureCount ?? PageCount;

    /// <summary>Opens the source once more, for a document that is too large to keep in memory. Null for one that has no file.</summary>
    public virtual Func<Stream>? Reopener => null;

    /// <summary>True where this page alone was asked for, so that no others will follow.</summary>
    public bool IsPicked { get; init; }

    public double MaxMegapixels { get; init; } = PixelLimit.DefaultMegapixels;

    /// <summary>Tells whether the source has been replaced since, which a file's times cannot after -KeepTimestamp.</summary>
    public ulong ContentHash { get; init; }

    /// <summary>A name with a number before its extension, padded so that names sort by it. The only one of its kind gets none.</summary>
    public static string Numbered(string name, int number, int count)
    {
        string extension = System.IO.Path.GetExtension(name);
        string digits = number.ToString(CultureInfo.InvariantCulture).PadLeft(count.ToString(CultureInfo.InvariantCulture).Length, '0');
        return count > 1 ? $"{name[..^extension.Length]}-{digits}{extension}" : name;
    }
}
