using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// iNEDI (Asuni and Giachetti 2008): NEDI trained only on the pixels of the same edge, in a disc that grows while the fit improves,
/// with the result held between its neighbours.
/// </summary>
internal sealed unsafe class INediRule : DoublingRule
{
    private const int FirstRadius = 3, LastRadius = 9, Side = 2 * LastRadius, LeastSamples = 5;
    private const float Tolerance = 32, Flatness = 4;

    /// <summary>The fit has no constant term, so raising all values pulls the weights' sum towards 1.</summary>
    private const double Lift = 255;

    /// <summary>The block's pixels in rings: those within the first radius, and then those that each further one adds.</summary>
    private static readonly (int I, int J)[][] Rings =
    [
        .. from i in Enumerable.Range(0, Side)
           from j in Enumerable.Range(0, Side)
           group (i, j) by Math.Max(FirstRadius, Math.Ceiling(double.Hypot(i - (Side - 1) / 2.0, j - (Side - 1) / 2.0))) into ring
           where ring.Key <= LastRadius
           orderby ring.Key
           select ring.ToArray(),
    ];

    public override int Reach => Side + 2;

    [MethodImpl(HotLoop)]
    public override void Fill(in Tile tile, float* plane, DoublingPass pass)
    {
        Vector256<double>* neighbours = NeighbourFit.Neighbours(tile, plane, pass, Lift);
        bool* hasDetail = tile.Scratch.Take<bool>(tile.PlaneLength) + tile.Lead;
        for (int at = tile.Cover(Side).Start, end = tile.Cover(Side).End; at < end; at++)
        {
            (float least, float most) = Extremes(plane + at, 2 * pass.A, 2 * pass.B);
            hasDetail[at] = most - least > Flatness;
        }

        var lattice = new Lattice(tile, plane, pass);
        for (int y = 0; y < tile.Height; y++)
        {
            for (int x = pass.FirstColumn(y) ?? tile.Width; x < tile.Width; x += 2)
            {
                int at = tile.Offset(x, y);
                (float low, float high) = Extremes(plane + at, pass.A, pass.B);
                double? fitted = high - low > Flatness
                    ? Predict(plane + at, neighbours + at, hasDetail + at, pass, lattice.BlockAround(x, y), lattice.Pitch, low, high)
                        : null;
                plane[at] = Math.Clamp((float)(fitted ?? Cubic(plane + at, pass)), low, high);
            }
        }

        tile.Scratch.Used -= 3;
    }

    [MethodImpl(AggressiveInlining)]
    private static (float Least, float Most) Extremes(float* at, nint a, nint b) =>
        (float.MinNative(float.MinNative(at[a], at[-a]), float.MinNative(at[b], at[-b])),
            float.MaxNative(float.MaxNative(at[a], at[-a]), float.MaxNative(at[b], at[-b])));

    [MethodImpl(HotLoop)]
    private static double Cubic(float* at, DoublingPass pass)
    {
        ReadOnlySpan<float> weights = [-1, 9, 9, -1];
        double sum = 0;
        for (int k = 0; k < 16; k++)
        {
            sum += weights[k >> 2] * weights[k & 3] * (double)at[pass.Lattice((k >> 2) - 1, (k & 3) - 1)];
        }

        return sum / 256;
    }

    /// <summary>Null where the edge has too few pixels to train on.</summary>
    [MethodImpl(HotLoop)]
    private static double? Predict(
        float* at, Vector256<double>* neighbours, bool* hasDetail, DoublingPass pass, float* block, int pitch, float low, float high)
    {
        uint* edge = stackalloc uint[Side + 2];
        float tolerance = Math.Min(Tolerance, high - low);
        FindEdge(block, pitch, low - tolerance, high + tolerance, edge + 1);

        NeighbourFit fit = default;
        (Vector256<double> best, double least) = (default, double.MaxValue);
        (nint corner, nint down, nint across) = (pass.Lattice(1 - LastRadius, 1 - LastRadius), pass.A + pass.B, pass.A - pass.B);
        foreach ((int I, int J)[] ring in Rings)
        {
            foreach ((int i, int j) in ring)
            {
                nint offset = corner + i * down + j * across;
                if ((edge[i + 1] >> j & 1) != 0 && hasDetail[offset])
                {
                    fit.Add(neighbours + offset, at[offset] + Lift);
                }
            }

            if (fit.Count < LeastSamples)
            {
                return null;
            }

            (Vector256<double> weights, double residual, _) = fit.Solve();
            if (residual >= least)
            {
                break;
            }

            (best, least) = (weights, residual);
        }

        return Vector256.Dot(best, NeighbourFit.Around(at, pass.A, pass.B) + Vector256.Create(Lift)) - Lift;
    }

    /// <summary>
    /// Sets a bit for each pixel of the block that is within the range and 8-connected to the four neighbours. The rows before and after
    /// must be zero.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static void FindEdge(float* block, int pitch, float low, float high, uint* edge)
    {
        uint* marked = stackalloc uint[Side];
        for (int i = 0; i < Side; i++, block += pitch)
        {
            uint bits = 0;
            for (int j = 0; j < Side; j += PortableLanes.Count)
            {
                var values = PortableLanes.Load(block + j);
                bits |= ((values >= low) & (values <= high)).ToBits() << j;
            }

            marked[i] = bits & ((1u << Side) - 1);
        }

        edge[LastRadius - 1] = edge[LastRadius] = 3u << (LastRadius - 1);
        for (uint grown = 1; grown != 0;)
        {
            // Down and then up again, each row taking in what touches it.
            grown = 0;
            for (int turn = 0; turn < 2 * Side; turn++)
            {
                int i = turn < Side ? turn : 2 * Side - 1 - turn;
                uint near = edge[i - 1] | edge[i] | edge[i + 1], row = (near | near << 1 | near >> 1) & marked[i];
                grown |= row ^ edge[i];
                edge[i] = row;
            }
        }
    }

    /// <summary>
    /// The known pixels laid out by their own rows and columns, which in pass 1 run diagonally, so that a block's row can be loaded as
    /// vectors.
    /// </summary>
    private readonly struct Lattice
    {
        private readonly float* origin;
        private readonly bool isTurned;

        [MethodImpl(HotLoop)]
        public Lattice(in Tile tile, float* plane, DoublingPass pass)
        {
            int reach = (tile.Width + tile.Height) / 2 + tile.Margin + 1;
            (Pitch, isTurned) = (2 * reach + Lanes.MaxCount, pass.Number == 1);
            origin = tile.Scratch.Take<float>(2L * reach * Pitch) + reach * Pitch + reach;
            for (int y = -tile.Margin; y < tile.Height + tile.Margin; y += isTurned ? 1 : 2)
            {
                for (int x = -tile.Margin + (y & 1); x < tile.Width + tile.Margin; x += 2)
                {
                    *At(x, y) = plane[tile.Offset(x, y)];
                }
            }
        }

        public int Pitch { get; }

        /// <summary>The first pixel of the block around a new pixel.</summary>
        [MethodImpl(AggressiveInlining)]
        public float* BlockAround(int x, int y) => At(isTurned ? x : x - 1, y - 1) - (LastRadius - 1) * (Pitch + 1);

        [MethodImpl(AggressiveInlining)]
        private float* At(int x, int y) => origin + (isTurned ? (y + x) / 2 * Pitch + (y - x) / 2 : y / 2 * Pitch + x / 2);
    }
}
