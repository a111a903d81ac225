namespace ImageFilters.Sheets;

/// <summary>
/// Finds the sheets in a picture. What lies on a plain bed is found as regions, and a paper in a photograph by its straight edges.
/// An open book is then parted at its binding. In doubt, nothing is found.
/// </summary>
/// <param name="image">The picture.</param>
/// <param name="page">Its reduction.</param>
/// <param name="parallel">For the network that tells writing.</param>
internal sealed class SheetFinder(RasterImage image, ReducedPage page, ParallelOptions? parallel)
{
    /// <summary>In pixels: a smaller picture has no room for a sheet with something around it.</summary>
    private const int SmallestSide = 160;

    /// <summary>A picture that is so much longer than wide is a strip or a panorama, and has too few cells across.</summary>
    private const int MostElongation = 8;

    /// <summary>Whether a picture has a size and a shape in which sheets are looked for.</summary>
    public static bool CanSearch(RasterImage image)
    {
        (int shorter, int longer) = (Math.Min(image.Width, image.Height), Math.Max(image.Width, image.Height));
        return shorter >= SmallestSide && longer <= (long)MostElongation * shorter && ImageEditor.PixelAspectOf(image) == 1;
    }

    /// <summary>Phones state 72 DPI or none, and the cameras that state more also state their exposure.</summary>
    public static bool StatesScannersDpi(RasterImage image) => image.Metadata is { Dpi.X: >= 150, Info: not { Iso: > 0 } };

    /// <summary>The one paper that a photograph shows; null if there is none, or if cropping to it would lose any other writing.</summary>
    /// <param name="isPage">The picture is known to show a page, which then needs no writing.</param>
    public Sheet? FindPhotographed(bool isPage) =>
        new DeskSheets(image, page, isPage, parallel).FindOnly() is { } sheet ? InPixels(sheet) : null;

    /// <summary>Every paper, print and page of a book, in reading order. There is none where one sheet fills the picture.</summary>
    public List<Sheet> FindAll()
    {
        List<Sheet> sheets = new BedSheets(image, page).Find();
        if (sheets.Count == 0 && !image.IsBlackAndWhite())
        {
            sheets = new DeskSheets(image, page, isPage: false, parallel).FindAll();
        }

        var books = new OpenBooks(page, parallel);
        Quad whole = Quad.Upright(image.Width, image.Height).Scaled(1f / page.CellSide);
        IEnumerable<Sheet> parts = sheets.Count > 0
            ? InReadingOrder(sheets).SelectMany(sheet => books.PagesOf(sheet) ?? [sheet])
            : books.PagesOf(new Sheet(whole, Confidence: 1, IsInPerspective: false)) ?? [];
        return [.. parts.Select(InPixels)];
    }

    /// <summary>Row by row. A row is the sheet with the highest centre, and those whose centres are above its bottom.</summary>
    private static IEnumerable<Sheet> InReadingOrder(List<Sheet> sheets)
    {
        List<Sheet> rest = [.. sheets.OrderBy(sheet => sheet.Outline.Centre.Y)];
        while (rest.Count > 0)
        {
            float bottom = rest[0].Outline.Centre.Y + rest[0].Outline.Height / 2;
            List<Sheet> row = rest.FindAll(sheet => sheet.Outline.Centre.Y < bottom);
            rest.RemoveRange(0, row.Count);
            foreach (Sheet sheet in row.OrderBy(sheet => sheet.Outline.Centre.X))
            {
                yield return sheet;
            }
        }
    }

    private Sheet InPixels(Sheet sheet) => sheet with { Outline = sheet.Outline.Scaled(page.CellSide) };
}
