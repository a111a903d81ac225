namespace ImageFilters.Sheets;

/// <summary>
/// Finds the papers and prints on a plain bed. A page with figures, and a photograph of things against a wall, are objects on a plain
/// ground too. So most objects must be rectangles, and where those are all parallel, as a page's are, there must be nothing else.
/// </summary>
internal sealed class BedSheets(RasterImage image, ReducedPage page)
{
    /// <summary>In cells: how far a sheet's shadow reaches.</summary>
    public const float WidestShadow = 2.5f;

    /// <summary>In degrees: a sheet that is turned by less is straight, and a page's figures differ by less than the second.</summary>
    private const double Straight = 0.35, RoughlyAligned = 2;

    /// <summary>A single straight sheet that covers this share of the picture fills it, and what is around it is its border.</summary>
    private const float Filling = 0.7f;

    /// <summary>The most that marks outside the sheets may cover, as a share of what those do: an album's captions, and hairs.</summary>
    private const float MostLeftOver = 0.04f;

    /// <summary>Marks of so many cells beside parallel rectangles are a page's words rather than a hair.</summary>
    private const int LeastPrint = 30;

    /// <summary>In cells, in no order; none in doubt.</summary>
    public List<Sheet> Find()
    {
        if (BedMaps.Find(page) is not { } bed || new BedObjects(bed).Find() is not { } objects)
        {
            return [];
        }

        objects.RemoveAll(IsBedsOwn);
        List<BedObject> large = objects.FindAll(found => found.Breadth >= BedObject.SmallestSheet);
        if (!large.Exists(found => ShowsBed(found, bed)) || 2 * large.Count(found => found.IsRectangle) < large.Count)
        {
            return [];
        }

        var fitting = new BedFitting(page, bed, large);
        BedFit[] fits = [.. large.Select(fitting.Fit)];
        Quad[] sure = [.. fits.Where((fit, i) => large[i].IsRectangle && !fit.IsPrint).Select(fit => fit.Outline)];
        bool IsOutside(BedObject mark) => fits.All(fit => fit.Outline.DepthOf(mark.Box.Centre) < -WidestShadow);
        int markCells = objects.Except(large).Where(IsOutside).Sum(mark => mark.Cells.Length);

        // A paragraph's angle is known only roughly, and so is a figure's on a page that does not lie flat.
        bool hasPrint = sure.Length < large.Count || markCells >= LeastPrint;
        bool isPage = 2 * sure.Length < large.Count
            || (hasPrint && sure.All(outline => AreAligned(outline.Degrees, sure[0].Degrees, RoughlyAligned)));

        // Two things with exact angles that differ are not printed on one page, whatever they look like.
        bool areAskew = bed.IsLid && markCells < LeastPrint && fits.All(fit => fit.IsOnEdges)
            && fits.Any(fit => !AreAligned(fit.Outline.Degrees, fits[0].Outline.Degrees, Straight));
        if ((isPage && !areAskew) || markCells > MostLeftOver * large.Sum(found => found.Box.Area))
        {
            return [];
        }

        // One straight figure in the middle of a white page is where it belongs.
        bool needsNoCut = fits is [{ Outline: var only }] && AreAligned(only.Degrees, 0, Straight)
            && (only.Area > Filling * page.Darkest.Count || (bed.IsLight && large[0].VisibleSides.Length == 4));
        Sheet SheetOf(BedObject found, int index) => new(fits[index].Outline, found.Straightness.Average(), IsInPerspective: false);
        return needsNoCut ? [] : [.. large.Select(SheetOf)];
    }

    private static bool AreAligned(double degrees, double other, double within) =>
        Math.Abs(Math.IEEERemainder(degrees - other, 90)) < within;

    /// <summary>A blank strip along the picture's border is the gap beside the lid.</summary>
    private bool IsBedsOwn(BedObject found)
    {
        const float Blank = 25, LeastElongation = 3;
        Map grey = page.Mean[page.Mean.Length / 2];
        return found.VisibleSides.Length <= 1 && found.Length > LeastElongation * found.Breadth
            && Map.Quantile(found.Cells, cell => grey[cell] - page.Darkest[cell], 0.5) < Blank;
    }

    /// <summary>
    /// A house against the sky has straight sides too. So a sheet must lie clear of the border, unless the ground is a lid.
    /// </summary>
    private bool ShowsBed(BedObject found, BedMaps bed)
    {
        int straight = found.VisibleSides.Count(side => found.Straightness[side] >= BedObject.Straight);
        bool isClear = found.VisibleSides.Length == 4;
        return found.IsRectangle && (bed.IsLid ? straight >= (isClear || SheetFinder.StatesScannersDpi(image) ? 2 : 3) : straight == 4);
    }
}
