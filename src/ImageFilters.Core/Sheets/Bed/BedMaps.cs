namespace ImageFilters.Sheets;

/// <summary>A scanner's bed, or any other plain ground, and the cells that differ from it.</summary>
internal sealed class BedMaps
{
    /// <summary>
    /// In levels, beside the noise: the most by which a bed's neighbouring cells differ, and the least by which an object does.
    /// </summary>
    private const float MostRoughness = 2.5f, LeastDifference = 4;

    /// <summary>The least share of the picture that shows the bed.</summary>
    private const float LeastShare = 0.05f;

    /// <summary>In levels, beside the noise: how much darker than its cell a hairline of shadow is.</summary>
    private const float LeastHairline = 10;

    /// <summary>In levels: a lid's colours and its parts differ by less than the first two, and paper is lighter than the third.</summary>
    private const float MostTint = 25, MostUnevenness = 30, LeastPaperLevel = 205;

    private BedMaps(ReducedPage page, int[] bed, float noise)
    {
        Map known = page.Darkest.MaskOf(bed), grey = ReducedPage.GreyOf(page.Mean);
        Map[] levels = [.. page.Mean.Select(colour => colour.Inpainted(known))];
        float[] tint = [.. page.Mean.Select(colour => Map.Quantile(bed, cell => colour[cell], 0.5))];
        float unevenness = Map.Quantile(bed, cell => grey[cell], 0.95) - Map.Quantile(bed, cell => grey[cell], 0.05);
        IsLid = tint.Max() - tint.Min() < MostTint && unevenness < MostUnevenness;
        Bare = ReducedPage.GreyOf(levels);
        Ground = ReducedPage.GreyOf(page.Brightest).Closed(2);
        Level = Map.Quantile(bed, cell => Ground[cell], 0.5);
        Difference = page.Mean.Zip(levels, (colour, level) => colour.With(cell => Math.Abs(colour[cell] - level[cell])))
            .Aggregate((most, next) => most.With(cell => Math.Max(most[cell], next[cell])));
        float grain = Map.Quantile(bed, cell => grey[cell] - page.Darkest[cell], 0.5);
        Objects = known.Where(cell =>
            Difference[cell] > LeastDifference + noise || grey[cell] - page.Darkest[cell] > LeastHairline + 2 * grain);
    }

    /// <summary>The grey that the bed would have with nothing on it.</summary>
    public Map Bare { get; }

    /// <summary>The picture's grey with the strokes closed over.</summary>
    public Map Ground { get; }

    /// <summary>The bed's own <see cref="Ground"/>.</summary>
    public float Level { get; }

    /// <summary>It may be a page's paper, and white paper hardly shows on it.</summary>
    public bool IsLight => Level >= LeastPaperLevel;

    /// <summary>It is as grey and as even as a scanner's lid.</summary>
    public bool IsLid { get; }

    /// <summary>By how many levels each cell differs from the bed there, in the colour where that is most.</summary>
    public Map Difference { get; }

    /// <summary>The mask of all that lies on the bed.</summary>
    public Map Objects { get; }

    /// <summary>The bed is the smooth region that reaches the picture's border and spans the most of it. Null if there is none.</summary>
    public static BedMaps? Find(ReducedPage page)
    {
        const int Frame = 6;
        Map grey = ReducedPage.GreyOf(page.Mean), roughness = RangeOf(grey);
        foreach (Map range in page.Mean.Length > 1 ? [RangeOf(page.Mean[0]), RangeOf(page.Mean[2])] : Array.Empty<Map>())
        {
            roughness = roughness.With(cell => Math.Max(roughness[cell], range[cell] / 2));
        }

        // Near the border, most of the smoothest cells are the bed's.
        bool IsNearBorder(int cell) => grey.DepthOf(grey.CentreOf(cell)) < Frame;
        float noise = Map.Quantile(grey.Where(IsNearBorder).Indices(), cell => roughness[cell], 0.25);
        List<Component> smooth = roughness.Where(cell => roughness[cell] < MostRoughness + 1.5f * noise).Components(eightConnected: false)
            .FindAll(region => region.Area > LeastShare * grey.Count && region.Indices.Any(IsNearBorder));
        if (noise > 4 * MostRoughness || smooth.MaxBy(region => region.Box.Width * region.Box.Height) is not { } widest)
        {
            return null;
        }

        // A row of prints from one side of the bed to the other parts it in two.
        bool IsBed(Component region) => region == widest
            || ((region.Box.Width > grey.Width - Frame || region.Box.Height > grey.Height - Frame)
                && page.Mean.All(colour => Math.Abs(region.Mean(colour) - widest.Mean(colour)) < MostUnevenness / 2));
        return new BedMaps(page, [.. smooth.Where(IsBed).SelectMany(region => region.Indices)], noise);
    }

    /// <summary>The morphological gradient.</summary>
    private static Map RangeOf(Map map)
    {
        (Map most, Map least) = (map.Dilated(1), map.Eroded(1));
        return map.With(cell => most[cell] - least[cell]);
    }
}
