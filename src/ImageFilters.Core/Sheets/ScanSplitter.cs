using ImageFilters.Sheets;

namespace ImageFilters;

/// <summary>Cuts a scan into the papers and prints that lay on its bed, and an open book into its two pages.</summary>
public static class ScanSplitter
{
    /// <summary>The parts in reading order, each straight and cropped; or the picture itself, if there is nothing to cut out.</summary>
    public static IReadOnlyList<RasterImage> Split(RasterImage image, ParallelOptions? parallel = null)
    {
        if (image.Origin?.PartCount > 1 || !SheetFinder.CanSearch(image))
        {
            return [image];
        }

        List<Sheet> sheets = new SheetFinder(image, new ReducedPage(image, parallel), parallel).FindAll();
        RasterImage Cut(Sheet sheet, int index) =>
            sheet.CutFrom(image, parallel).After(StepOf(sheet, index + 1, sheets.Count)).AsPart(index + 1, sheets.Count);
        return sheets.Count == 0 ? [image] : [.. sheets.Select(Cut)];
    }

    private static ImageStep StepOf(Sheet sheet, int part, int count)
    {
        StepWords words = count == 1
            ? new StepWords("cut out", $"Cut the sheet out of what lay around it.")
            : new StepWords("cut out", $"Cut it out as part {part} of {count}.");
        return new ImageStep(
            "Split-Scan", words,
            ("Part", part), ("PartCount", count), ("Perspective", sheet.IsInPerspective),
            ("Corners", sheet.CornersAsText()), ("Confidence", sheet.RoundedConfidence));
    }
}
