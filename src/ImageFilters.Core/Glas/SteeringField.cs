namespace ImageFilters;

/// <summary>
/// Each pixel's steering kernel and sharpness. With s1, s2 and v1, v2 from the gradients of its 5x5 window,
/// rho = (s1 + 1)/(s2 + 1), gamma = ((s1 s2 + 1)/25)^sensitivity and C = gamma (rho v1 v1' + v2 v2'/rho).
/// Its weight at offset d is gamma exp(-d'Cd / (2 h^2)), kept here as the quadratic in d of its log2.
/// </summary>
internal readonly unsafe struct SteeringField
{
    /// <summary>Sobel's one pixel, and the window's two.</summary>
    public const int Reach = 3;

    /// <summary>Q = s1 (s1 - s2)/(s1 + s2).</summary>
    public readonly float* Sharpness;

    private readonly Planes quadratic;
    private readonly float* logGamma;

    private SteeringField(Planes quadratic, float* logGamma, float* sharpness)
    {
        this.quadratic = quadratic;
        this.logGamma = logGamma;
        Sharpness = sharpness;
    }

    [MethodImpl(HotLoop)]
    public static SteeringField Build<V>(in Tile tile, float* luma, double sensitivity, double bandwidth, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes tensor = SumGradients<V>(tile, luma, around);
        var field = new SteeringField(tensor, tile.NewPlane(), tile.NewPlane());
        V power = (float)sensitivity, decay = (float)(-Lanes.Log2E / (2 * bandwidth * bandwidth));
        (int start, int end) = tile.Cover(around);
        for (nint i = start; i < end; i += V.Count)
        {
            var structure = StructureTensor<V>.Load(tensor, i);
            V logGamma = power * Lanes.Log2((structure.S1 * structure.S2 + 1f) * (1f / 25));
            V rho = (structure.S1 + 1f) / (structure.S2 + 1f);
            V scale = decay * Lanes.Exp2(logGamma);

            // v1 v1' = (I + R)/2 and v2 v2' = I - v1 v1', where R is the reflection (cos sin; sin -cos) at twice v1's angle.
            V along = scale / rho;
            V excess = 0.5f * (scale * rho - along);
            new Colour<V>(along + excess * (1f + structure.Cos), 2f * excess * structure.Sin, along + excess * (1f - structure.Cos)).Store(tensor, i);
            logGamma.Store(field.logGamma + i);
            (structure.S1 * structure.Coherence).Store(field.Sharpness + i);
        }

        tile.RepeatEdges(tensor);
        tile.RepeatEdges(field.logGamma);
        return field;
    }

    /// <summary>Writes each pixel's weight at the offset (dx, dy), which is also its weight at (-dx, -dy).</summary>
    [MethodImpl(HotLoop)]
    public void Weigh<V>(int dx, int dy, float* weights, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        V xx = dx * dx, xy = dx * dy, yy = dy * dy;
        Planes terms = quadratic;
        float* constant = logGamma;
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            var term = Colour<V>.Load(terms, i);
            Lanes.Exp2(V.MultiplyAdd(yy, term.B, V.MultiplyAdd(xy, term.G, V.MultiplyAdd(xx, term.R, V.Load(constant + i))))).Store(weights + i);
        }
    }

    [MethodImpl(HotLoop)]
    private static Planes SumGradients<V>(in Tile tile, float* luma, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes products = tile.NewPlanes(3);
        nint stride = tile.Stride;
        (int start, int end) = tile.Cover(around + Reach - 1);
        for (nint i = start; i < end; i += V.Count)
        {
            // Sobel over 8, from its two diagonals and its two axes.
            float* at = luma + i;
            V falling = V.Load(at + stride + 1) - V.Load(at - stride - 1);
            V rising = V.Load(at - stride + 1) - V.Load(at + stride - 1);
            V dx = 0.125f * (falling + rising) + 0.25f * (V.Load(at + 1) - V.Load(at - 1));
            V dy = 0.125f * (falling - rising) + 0.25f * (V.Load(at + stride) - V.Load(at - stride));
            StructureTensor<V>.Products(dx, dy).Store(products, i);
        }

        tile.RepeatEdges(products);
        for (int product = 0; product < 3; product++)
        {
            Convolution.Separable<V>(tile, products[product], [1, 1, 1, 1, 1], around);
        }

        return products;
    }
}
