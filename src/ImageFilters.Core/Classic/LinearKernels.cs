namespace ImageFilters;

/// <summary>g + amount (g - blurred g): an unsharp mask, and with an amount of -1 the blur itself.</summary>
internal sealed unsafe class UnsharpKernel(float[] weights, double amount) : FilterKernel
{
    protected override int Reach => weights.Length / 2;

    public static UnsharpKernel Mean(int radius) => new(Convolution.Normalised([.. Enumerable.Repeat(1.0, 2 * radius + 1)]), -1);

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        float* blurred = tile.NewPlane();
        (int start, int end) = tile.Cover(around);
        for (int colour = 0; colour < source.Count; colour++)
        {
            float* plane = source[colour];
            tile.Whole(plane).CopyTo(tile.Whole(blurred));
            Convolution.Separable<V>(tile, blurred, weights, around);
            for (nint i = start; i < end; i += V.Count)
            {
                ((float)amount * (V.Load(plane + i) - V.Load(blurred + i))).AddTo(plane + i);
            }
        }

        return source;
    }
}

/// <summary>g + amount (0 -1 0; -1 4 -1; 0 -1 0) g.</summary>
internal sealed unsafe class LaplacianKernel(double amount) : FilterKernel
{
    protected override int Reach => 1;

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        Planes result = tile.NewPlanes(source.Count);
        (int start, int end) = tile.Cover(around);
        for (int colour = 0; colour < source.Count; colour++)
        {
            for (nint i = start; i < end; i += V.Count)
            {
                V laplacian = Convolution.Laplacian<V>(source[colour] + i, tile.Stride);
                (V.Load(source[colour] + i) + (float)amount * laplacian).Store(result[colour] + i);
            }
        }

        return result;
    }
}
