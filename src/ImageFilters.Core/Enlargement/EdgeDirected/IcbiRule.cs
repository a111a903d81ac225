namespace ImageFilters;

/// <summary>
/// ICBI (Giachetti and Asuni 2011). Each new pixel starts as the mean of the pair of neighbours along which the picture curves least
/// (FCBI), and is then nudged, in sweeps, to make the second derivatives continuous.
/// </summary>
internal sealed unsafe class IcbiRule : DoublingRule
{
    private const float StrongEdge = 100, Discontinuity = 50;
    private const int Sweeps = 20, FineSweeps = 4, LeastChange = 100;

    public override int Reach => 4;

    [MethodImpl(HotLoop)]
    public override void Fill(in Tile tile, float* plane, DoublingPass pass)
    {
        (nint a, nint b) = (pass.A, pass.B);
        for (int y = 0; y < tile.Height; y++)
        {
            for (int x = pass.FirstColumn(y) ?? tile.Width; x < tile.Width; x += 2)
            {
                float* at = plane + tile.Offset(x, y);
                (int row, int column) = (tile.Top + y, tile.Left + x);
                float meanA = (at[a] + at[-a]) / 2, meanB = (at[b] + at[-b]) / 2;
                float stepA = Math.Abs(at[a] - at[-a]), stepB = Math.Abs(at[b] - at[-b]);
                bool isInner = Math.Min(row, column) >= 3 - pass.Number
                    && Math.Min(tile.ImageHeight - row, tile.ImageWidth - column) >= 5 + pass.Number;
                bool isGentle = stepA < StrongEdge && stepB < StrongEdge && Math.Abs(meanA - meanB) < StrongEdge;
                bool takesA = row == 0 || row == tile.ImageHeight - 1 ? false
                    : column == 0 || column == tile.ImageWidth - 1 ? true
                    : isInner && isGentle ? Curvature(at, a, b, meanA, meanB) > Curvature(at, b, a, meanB, meanA)
                    : stepA < stepB;
                *at = takesA ? meanA : meanB;
            }
        }
    }

    /// <summary>
    /// A sweep visits the pixels in order, each seeing those before it as they now are, so only the channels run side by side.
    /// </summary>
    public override void Refine(FloatPicture picture, int pass, ParallelOptions? parallel) =>
        TileDriver.ForEach(picture.Channels, AThreadEach(parallel), (channel, scratch) =>
        {
            var plane = new Sweeper(picture.Row(channel, 0), picture.Width, picture.Height, new DoublingPass(pass, picture.Width), scratch);
            for (int sweep = 0, change = LeastChange; sweep < Sweeps && change >= LeastChange; sweep++)
            {
                int step = sweep < FineSweeps ? 1 : 2;
                change = Lanes.AreWide ? plane.Sweep<WideLanes>(step, parallel) : plane.Sweep<PortableLanes>(step, parallel);
            }
        });

    /// <summary>Two threads would leave a core idle for the third channel; three share two cores evenly.</summary>
    private static ParallelOptions? AThreadEach(ParallelOptions? parallel) =>
        parallel is { MaxDegreeOfParallelism: > 0 }
            ? parallel
            : new ParallelOptions { MaxDegreeOfParallelism = 3, CancellationToken = parallel?.CancellationToken ?? default };

    [MethodImpl(AggressiveInlining)]
    private static float Curvature(float* at, nint along, nint across, float meanAlong, float meanAcross) =>
        Math.Abs(at[2 * along + across] + at[2 * along - across] + at[across - 2 * along] + at[-2 * along - across]
            + 2 * meanAcross - 6 * meanAlong);

    private readonly struct Sweeper(float* plane, int width, int height, DoublingPass pass, Scratch scratch)
    {
        /// <summary>
        /// A ring of three rows of second derivatives along A and along B, each taken before the sweep changes what it depends on.
        /// </summary>
        private readonly float* curvatures = scratch.Take<float>(6L * (width + 2 * Lanes.MaxCount));

        private readonly float* choices = scratch.Take<float>(width + Lanes.MaxCount);

        /// <summary>Gives the sum of the changes' sizes.</summary>
        [MethodImpl(HotLoop)]
        public int Sweep<V>(int step, ParallelOptions? parallel)
            where V : unmanaged, ILanes<V>
        {
            int border = pass.Number == 0 ? 5 : 2, changed = 0;
            for (int y = border - 2; y < height - border && width > 2 * border; y++)
            {
                // The next row's derivatives read this row, so they come before it changes.
                parallel?.CancellationToken.ThrowIfCancellationRequested();
                StoreCurvatures<V>(y + 1);
                if (y < border || pass.FirstColumn(y) is not { } parity)
                {
                    continue;
                }

                float* row = plane + (long)y * width;
                Choose<V>(row, y, border, step);
                for (int x = border + ((border + parity) & 1), choice = 0; x < width - border; x += 2)
                {
                    choice = ((int)choices[x] >> (2 * choice)) & 3;
                    row[x] += step * ((choice & 1) - (choice >> 1));
                    changed += (choice + 1) >> 1;
                }
            }

            return (int)Math.Min(int.MaxValue, (long)changed * step);
        }

        /// <summary>0 to stay, 1 to rise, 2 to fall: a move must be strictly better than both other choices.</summary>
        [MethodImpl(AggressiveInlining)]
        private static V Best<V>(Colour<V> cost, V bend, float step)
            where V : unmanaged, ILanes<V>
        {
            cost -= Deviations(bend, 2 * step);
            return ((cost.G < V.Min(cost.R, cost.B)) & 1f) + ((cost.B < V.Min(cost.R, cost.G)) & 2f);
        }

        /// <summary>|value - delta| for staying, rising and falling.</summary>
        [MethodImpl(AggressiveInlining)]
        private static Colour<V> Deviations<V>(V value, V delta)
            where V : unmanaged, ILanes<V> => new(V.Abs(value), V.Abs(value - delta), V.Abs(value + delta));

        [MethodImpl(AggressiveInlining)]
        private static V Bend<V>(float* at, nint offset)
            where V : unmanaged, ILanes<V> => V.Load(at + offset) + V.Load(at - offset) - 2f * V.Load(at);

        [MethodImpl(AggressiveInlining)]
        private float* Curvatures(int y, int direction) => curvatures + (y % 3 * 2 + direction) * (width + 2 * Lanes.MaxCount);

        [MethodImpl(HotLoop)]
        private void StoreCurvatures<V>(int y)
            where V : unmanaged, ILanes<V>
        {
            float* row = plane + (long)y * width, alongA = Curvatures(y, 0), alongB = Curvatures(y, 1);
            (nint a, nint b) = (pass.A, pass.B);
            for (nint x = 1; x < width - 1; x += V.Count)
            {
                Bend<V>(row + x, a).Store(alongA + x);
                Bend<V>(row + x, b).Store(alongB + x);
            }
        }

        /// <summary>
        /// In pass 1 a pixel's choice depends on that of the one two columns before. So that a whole row can be judged at once,
        /// each gets three answers of two bits: for that pixel having stayed, risen or fallen.
        /// </summary>
        [MethodImpl(HotLoop)]
        private void Choose<V>(float* row, int y, int border, float step)
            where V : unmanaged, ILanes<V>
        {
            (nint a, nint b, int slant) = (pass.A, pass.B, 1 - pass.Number);
            nint pitch = (nint)(Curvatures(0, 1) - Curvatures(0, 0));
            float* own = Curvatures(y, 0), above = Curvatures(y - 1, 0), below = Curvatures(y + 1, 0);
            float* aheadOnB = slant == 1 ? below - 1 : own + 1, behindOnB = slant == 1 ? above + 1 : own - 1;
            float** others = stackalloc float*[] { below + slant, above - slant, aheadOnB, behindOnB };
            nint* offsets = stackalloc nint[] { a, -a, b, -b };
            float moved = pass.Number * step;
            for (nint x = border; x < width - border; x += V.Count)
            {
                V value = V.Load(row + x), alongA = V.Load(own + x), alongB = V.Load(own + pitch + x);
                Colour<V> cost = default;
                for (int k = 0; k < 4; k++)
                {
                    V isSameSurface = (V.Abs(V.Load(row + x + offsets[k]) - value) <= Discontinuity) & 1f;
                    V jumpA = alongA - V.Load(others[k] + x), jumpB = alongB - V.Load(others[k] + pitch + x);
                    cost += isSameSurface * (Deviations(jumpA, 3 * step) + Deviations(jumpB, 3 * step));
                }

                cost -= Deviations(Bend<V>(row + x, 2 * a), 2 * step);
                V bend = Bend<V>(row + x, 2 * b);
                (Best(cost, bend, step) + 4f * Best(cost, bend + moved, step) + 16f * Best(cost, bend - moved, step)).Store(choices + x);
            }
        }
    }
}
