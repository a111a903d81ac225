namespace ImageFilters.Codecs;

/// <summary>What a valid PDF may hold and this module does not take, so that a small file cannot ask for endless work.</summary>
internal static class PdfLimits
{
    /// <summary>Arrays and dictionaries within each other. Real files stay under 20.</summary>
    public const int Nesting = 200;

    /// <summary>Forms that draw each other. Acrobat stops at 28 saved states.</summary>
    public const int NestedForms = 28;

    /// <summary>The limit of the standard's first edition. It bounds the items of an array too.</summary>
    public const int Objects = 8_388_607;

    /// <summary>The most that one stream may inflate to, unless it is a picture.</summary>
    public const int StreamBytes = 64 << 20;

    /// <summary>How much a file's tables, or its pages' content, may inflate to in all. Real text shrinks about ten times.</summary>
    public static long Inflation(long fileBytes) => StreamBytes + 100 * fileBytes;

    public static ImageException Exceeded(string cause) => new(ImageFault.ImageTooLarge, $"The PDF is over a limit: {cause}.");
}
