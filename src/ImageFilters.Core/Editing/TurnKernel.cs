namespace ImageFilters;

/// <summary>Turns and flips a picture exactly: each pixel keeps its value.</summary>
internal static unsafe class TurnKernel
{
    /// <summary>It adds no step to the history. A JPEG's data stays with the picture.</summary>
    public static RasterImage Turned(this RasterImage image, QuarterTurn turn, ParallelOptions? parallel = null)
    {
        if (turn == QuarterTurn.None)
        {
            return image;
        }

        (int width, int height) = turn.SizeAfter(image.Width, image.Height);
        PixelLayout layout = image.Layout with { Width = width, Height = height };
        byte[] samples = layout.Allocate();
        TileDriver.Run(width, height, new Pass(image, turn, samples), parallel);
        return image.WithTurned(layout, samples, turn);
    }

    private sealed class Pass(RasterImage image, QuarterTurn turn, byte[] samples) : ITileKernel
    {
        /// <summary>Where the sides swap, a tile reads as many rows as it is wide, and they must stay in the cache.</summary>
        public TileShape Shape => turn.SwapsSides() ? new(64, 256, 0) : new(1 << 14, 32, 0);

        public void Run<V>(in Tile tile)
            where V : unmanaged, ILanes<V>
        {
            switch (image.Layout.PixelBytes)
            {
                case 1: Copy<byte>(tile); break;
                case 2: Copy<ushort>(tile); break;
                case 3: Copy<Three<byte>>(tile); break;
                case 4: Copy<uint>(tile); break;
                case 6: Copy<Three<ushort>>(tile); break;
                default: Copy<ulong>(tile); break;
            }
        }

        [MethodImpl(HotLoop)]
        private void Copy<TPixel>(in Tile tile)
            where TPixel : unmanaged
        {
            (nint across, nint down) = turn.SwapsSides() ? (image.Width, 1) : (1, image.Width);
            nint left = turn.MirrorsAcross() ? tile.ImageWidth - 1 - tile.Left : tile.Left;
            nint step = turn.MirrorsAcross() ? -across : across;
            fixed (byte* source = image.Samples, target = samples)
            {
                for (nint y = tile.Top; y < tile.Top + tile.Height; y++)
                {
                    TPixel* from = (TPixel*)source + left * across + (turn.MirrorsDown() ? tile.ImageHeight - 1 - y : y) * down;
                    TPixel* to = (TPixel*)target + y * tile.ImageWidth + tile.Left;
                    for (TPixel* end = to + tile.Width; to < end; to++, from += step)
                    {
                        *to = *from;
                    }
                }
            }
        }
    }

    private readonly record struct Three<T>(T Red, T Green, T Blue)
        where T : unmanaged;
}
