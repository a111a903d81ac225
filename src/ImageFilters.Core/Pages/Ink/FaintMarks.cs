namespace ImageFilters;

/// <summary>
/// Tells pencil, pale stamps and faded letters from stains and print that shows through from the back. A faint mark stays if it is
/// as crisp as the page's main ink; if it is nearly as crisp and not much paler; or if it lies among faint words that read the right way
/// round, as those from the back do not; or if it is coloured, as a stamp is.
/// </summary>
/// <param name="page">The evenly lit page.</param>
/// <param name="components">All that may be ink.</param>
/// <param name="ground">The level that the strokes lie on, for each cell.</param>
/// <param name="width">The picture's.</param>
internal sealed class FaintMarks(ReducedPage page, InkComponents components, Map ground, int width)
{
    /// <summary>The main ink's crispness counts up to this, which a pencil's line can still reach.</summary>
    private const double CrispestInk = 0.32;

    /// <summary>The share of the main ink's crispness that a mark needs: by itself, as a faded letter, and among words.</summary>
    private const double CrispAlone = 0.9, CrispIfFaded = 0.75, CrispInWords = 0.55;

    /// <summary>A mark's slope is so many times the paper's noise: by itself, and with other evidence.</summary>
    private const double SignalAlone = 5, LeastSignal = 2.7;

    /// <summary>In pixels. A shorter outline by itself is dust or a fibre.</summary>
    private const double ShortestOutline = 20;

    /// <summary>The log odds, averaged over the patches near a cell, from which it counts as words, and as print from the back.</summary>
    private const double ForWords = 0.35, ForBack = -0.3;

    /// <summary>In cells. One patch is often wrong about mirroring, so each has a say this far around it.</summary>
    private const float Neighbourhood = 20;

    /// <summary>A faded letter still has this share of the main ink's slope, and print from the back seldom has.</summary>
    private const double FadedSlope = 0.4, FadedSlopeInDirt = 0.5;

    /// <summary>
    /// A page is dirty if what is paler still, and lies between its lines, has more than this share of the main ink's outline.
    /// The network is then not trusted: it takes rough paper and mirrored handwriting for words.
    /// </summary>
    private const double MostDirt = 0.05;

    /// <summary>In cells: half the gap between two lines, and that under a dot.</summary>
    private const int LineGap = 6, DotGap = 2;

    /// <summary>Print from the back covers a page, so the whole page's evidence counts as so many patches on each cell.</summary>
    private const double PageWeight = 25;

    private const int PatchesASize = 100;

    /// <summary>A coloured cell's colours differ by so many levels, and by this share of its darkness.</summary>
    private const float LeastChroma = 6, LeastSaturation = 0.25f;

    /// <summary>Those of the <paramref name="faint"/> components that are marks.</summary>
    public IEnumerable<InkComponent> Choose(List<InkComponent> faint, List<InkComponent> sure, float noise, ParallelOptions? parallel)
    {
        faint = faint.FindAll(part => part.Slope > LeastSignal * noise);
        if (faint.Count == 0)
        {
            return [];
        }

        (double crisp, double slope) = MeasureMainInk(sure);
        Map inText = CellsOf(sure).Dilated(LineGap), evidence = ReadWords(faint, sure, parallel);
        double dirt = faint.Where(part => part.Slope < FadedSlope * slope && inText.Has(CellOf(part))).Sum(part => (double)part.Outline);
        bool isClean = dirt <= MostDirt * sure.Sum(part => (double)part.Outline);
        bool IsWriting(InkComponent part) => part.Crispness > CrispInWords * crisp
            && (IsColoured(CellOf(part)) ? evidence[CellOf(part)] > ForBack : isClean && evidence[CellOf(part)] > ForWords);
        bool IsFaded(InkComponent part) => part.Crispness > CrispIfFaded * crisp && evidence[CellOf(part)] > ForBack
            && part.Slope > (isClean ? FadedSlope : FadedSlopeInDirt) * slope;
        bool IsPencil(InkComponent part) => part.Crispness > CrispAlone * crisp && part.Slope > SignalAlone * noise;

        // What is too small to be judged by itself stays beside a faint mark, as the dot of an i does.
        List<InkComponent> marks =
            faint.FindAll(part => part.Outline > ShortestOutline && (IsWriting(part) || IsFaded(part) || IsPencil(part)));
        Map beside = CellsOf(marks).Dilated(DotGap);
        return marks.Concat(faint.Where(part => part.Outline <= ShortestOutline && beside.Has(CellOf(part)) && IsWriting(part)));
    }

    /// <summary>The means along the outlines. On a page without main ink, nothing counts as a faded part of it.</summary>
    private static (double Crispness, double Slope) MeasureMainInk(List<InkComponent> sure)
    {
        double outline = sure.Sum(part => (double)part.Outline);
        double Mean(Func<InkComponent, double> value) => sure.Sum(part => value(part) * part.Outline) / outline;
        return outline > 0
            ? (Math.Min(Mean(part => part.Crispness), CrispestInk), Mean(part => part.Slope))
            : (CrispestInk, double.PositiveInfinity);
    }

    /// <summary>
    /// For each cell, the evidence that the faint components there are words on this side. It is negative for mirrored ones.
    /// </summary>
    private Map ReadWords(List<InkComponent> faint, List<InkComponent> sure, ParallelOptions? parallel)
    {
        Map cells = CellsOf(faint), sums = cells.MaskOf([]), counts = cells.MaskOf([]);
        var sampler = new PatchSampler(GreyWithout(sure), page.GreyPerCell);
        PatchVote[] votes = [.. sampler.Vote(cells, skew: 0, PatchesASize, parallel, PatchSampler.ReadableSizes).SelectMany(size => size)];
        foreach (PatchVote vote in votes)
        {
            PatchVote wide = vote with { Side = vote.Side + 2 * Neighbourhood };
            wide.AddTo(sums, -vote.Mirroring);
            wide.AddTo(counts, vote.Print);
        }

        double overall = -votes.Sum(vote => vote.Mirroring) / (votes.Sum(vote => vote.Print) + 1);
        return sums.With(i => (float)((sums[i] + PageWeight * overall) / (counts[i] + PageWeight)));
    }

    /// <summary>A stamp or a crayon has a colour of its own. Stains are yellow or brown, and so darkest in the blue.</summary>
    private bool IsColoured(int cell)
    {
        if (page.Mean is not [Map reds, Map greens, Map blues])
        {
            return false;
        }

        (float red, float green, float blue) = (255 - reds[cell], 255 - greens[cell], 255 - blues[cell]);
        float most = Math.Max(red, Math.Max(green, blue)), chroma = most - Math.Min(red, Math.Min(green, blue));
        return chroma > Math.Max(LeastChroma, LeastSaturation * most) && blue - Math.Max(red, green) < LeastSaturation * chroma;
    }

    /// <summary>The page with some components, and their soft rims, painted over with their ground.</summary>
    [MethodImpl(HotLoop)]
    private Map GreyWithout(List<InkComponent> parts)
    {
        const int Rim = 2;
        var covered = new Map(page.Grey.Width, page.Grey.Height);
        foreach (InkComponent part in parts)
        {
            foreach (int pixel in components.PixelsOf(part))
            {
                covered.Row(pixel / width / page.Factor)[pixel % width / page.Factor] = 1;
            }
        }

        Map result = covered.Dilated(Rim);
        for (int y = 0, i = 0; y < result.Height; y++)
        {
            for (int x = 0; x < result.Width; x++, i++)
            {
                result.Values[i] = result.Has(i) ? ground[page.CellOf(x, y)] : page.Grey[i];
            }
        }

        return result;
    }

    [MethodImpl(HotLoop)]
    private Map CellsOf(List<InkComponent> parts)
    {
        Map cells = page.Darkest.MaskOf([]);
        foreach (InkComponent part in parts)
        {
            foreach (int pixel in components.PixelsOf(part))
            {
                cells.Values[CellOf(pixel)] = 1;
            }
        }

        return cells;
    }

    private int CellOf(InkComponent part) => CellOf(components.Pixels[(part.Start + part.End) / 2]);

    private int CellOf(int pixel) => pixel / width / page.CellSide * page.Darkest.Width + pixel % width / page.CellSide;
}
