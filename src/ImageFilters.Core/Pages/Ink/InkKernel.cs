namespace ImageFilters;

/// <summary>
/// Finds the pixels of an evenly lit page that may be ink: those darker than the level on the steepest edges near them (after Su, Lu
/// and Tan). A faint pixel must also have paper on both sides, which the rim of a shaded box has not. A dark one needs no edge.
/// </summary>
/// <param name="image">The page.</param>
/// <param name="cellSide">The pixels along a cell of <paramref name="ground"/>.</param>
/// <param name="ground">The level that the strokes lie on.</param>
/// <param name="edges">What is steep on this page.</param>
internal sealed unsafe class InkKernel(RasterImage image, int cellSide, Map ground, StrokeEdges edges) : ITileKernel
{
    /// <summary>A slope's steps in <see cref="Slopes"/>.</summary>
    public const float SlopeUnit = 500;

    /// <summary>The threshold lies this share of the way from an edge's middle to the ground, which keeps hairlines whole.</summary>
    private const float Boldness = 0.2f;

    /// <summary>
    /// A faint stroke's edges are so many times as steep as the noise, and steeper than a JPEG's ripples on smooth paper.
    /// </summary>
    private const float LeastSignal = 3, LeastSlope = 0.012f;

    /// <summary>A share of the ground: what is paler is grain.</summary>
    private const float Palest = 0.97f;

    /// <summary>In pixels: how far from a pixel the edges lie that set its threshold.</summary>
    private const int WindowReach = 6;

    private static readonly float[] Binomial = [0.25f, 0.5f, 0.25f];
    private static readonly float[] Window = Convolution.Normalised([1, 2, 3, 4, 5, 6, 7, 6, 5, 4, 3, 2, 1]);

    private readonly TileWriter depths = new(new PixelLayout(image.Width, image.Height, 1, 8));
    private readonly TileWriter slopes = new(new PixelLayout(image.Width, image.Height, 1, 8));

    /// <summary>Half the width of the widest faint stroke.</summary>
    private readonly int sideReach = Math.Clamp(cellSide * 2 / 3, WindowReach, 16);

    /// <summary>0 on paper; on ink, how much darker than its ground it is, from 1 to 255.</summary>
    public byte[] Depths => depths.Samples;

    public byte[] Slopes => slopes.Samples;

    public TileShape Shape => TileShape.Reaching(sideReach + 2);

    [MethodImpl(HotLoop)]
    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        float* grey = Luma.Of<V>(tile, tile.ReadOnWhite<V>(image)), level = tile.Spread<V>(ground, cellSide);
        float* soft = tile.NewPlane(), slope = tile.NewPlane();
        float* weights = tile.NewPlane(), levels = tile.NewPlane(), steepness = tile.NewPlane();
        tile.Whole(grey).CopyTo(tile.Whole(soft));
        Convolution.Separable<V>(tile, soft, Binomial, sideReach + 1);

        nint stride = tile.Stride;
        (int start, int end) = tile.Cover(WindowReach);
        for (nint i = start; i < end; i += V.Count)
        {
            float* at = soft + i;
            V falling = V.Load(at + stride + 1) - V.Load(at - stride - 1), rising = V.Load(at - stride + 1) - V.Load(at + stride - 1);
            V across = falling + rising + 2f * (V.Load(at + 1) - V.Load(at - 1));
            V down = falling - rising + 2f * (V.Load(at + stride) - V.Load(at - stride));
            V scale = 1f / V.Max(V.Load(level + i), 1f), own = V.Sqrt(across * across + down * down) * scale * (1f / 8);
            V weight = Lanes.Square(Lanes.Square<V>(own + 1e-4f));
            own.Store(slope + i);
            weight.Store(weights + i);
            (weight * V.Load(at) * scale).Store(levels + i);
            (weight * own).Store(steepness + i);
        }

        Convolution.Separable<V>(tile, weights, Window, 0);
        Convolution.Separable<V>(tile, levels, Window, 0);
        Convolution.Separable<V>(tile, steepness, Window, 0);
        Decide<V>(tile, new Planes(grey, soft, level), new Planes(weights, levels, steepness), slope);
        depths.Write<V>(tile, new Planes(grey), null);
        slopes.Write<V>(tile, new Planes(slope), null);
    }

    /// <summary>Each side is tried at two distances, since the farther one may fall on the next letter.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V DarkerSide<V>(float* at, nint step, nint reach)
        where V : unmanaged, ILanes<V>
    {
        (nint far, nint near) = (step * reach, step * (reach / 2));
        return V.Min(V.Max(V.Load(at - far), V.Load(at - near)), V.Max(V.Load(at + far), V.Load(at + near)));
    }

    /// <summary>Puts the depths where the grey was, and scales the slopes.</summary>
    [MethodImpl(HotLoop)]
    private void Decide<V>(in Tile tile, Planes greySoftGround, Planes weightLevelSlope, float* slope)
        where V : unmanaged, ILanes<V>
    {
        V faintest = Math.Min(edges.Strong, Math.Max(LeastSignal * edges.Noise, LeastSlope));
        (nint stride, nint slant) = (tile.Stride, sideReach * 3 / 4);
        for (nint i = 0, end = tile.Cover(0).End; i < end; i += V.Count)
        {
            Colour<V> own = Colour<V>.Load(greySoftGround, i), near = Colour<V>.Load(weightLevelSlope, i);
            V level = near.G / near.R, steepness = near.B / near.R, threshold = (level + Boldness * (1f - level)) * own.B;
            float* at = greySoftGround.Second + i;
            V sides = V.Max(
                V.Max(DarkerSide<V>(at, 1, sideReach), DarkerSide<V>(at, stride, sideReach)),
                V.Max(DarkerSide<V>(at, stride + 1, slant), DarkerSide<V>(at, stride - 1, slant)));
            V isBelow = own.R < V.Min(threshold, Palest * own.B), isSolid = own.G < edges.Solid * own.B;
            V isInk = V.Select(steepness > edges.Strong, isBelow, isSolid | (isBelow & (steepness > faintest) & (sides > threshold)));
            (isInk & V.Max(255f - 255f * own.G / own.B, 1f)).Store(greySoftGround.First + i);
            (SlopeUnit * V.Load(slope + i)).Store(slope + i);
        }
    }
}
