using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// A convolution of a small square without padding, by im2col: each window is copied into a row, which makes it one matrix product.
/// The channels of a pixel lie side by side, and there are exactly as many as the layer has inputs.
/// </summary>
internal sealed unsafe class StridedConvolution(LayerWeights layer, int stride)
{
    private readonly int kernelSide = layer.Side, channels = layer.Inputs;

    /// <summary>Its inputs are the rows that <see cref="Unfold"/> gives.</summary>
    public DenseLayer Filters { get; } = new(layer);

    public int OutputSide(int inputSide) => (inputSide - kernelSide) / stride + 1;

    /// <summary>
    /// Copies the windows of a square whose rows are <paramref name="width"/> pixels apart. It may overrun both by 3 floats.
    /// </summary>
    [MethodImpl(HotLoop)]
    public Strided Unfold(float* square, int side, int width, float* windows)
    {
        (nint across, nint run, nint rowStep) = (OutputSide(side), kernelSide * channels, width * channels);
        (nint step, nint windowRows) = (stride * channels, kernelSide * rowStep);
        float* result = windows;
        for (nint y = 0; y < across; y++)
        {
            for (nint x = 0; x < across; x++)
            {
                float* row = square + y * step * width + x * step;
                for (float* end = row + windowRows; row < end; row += rowStep, result += run)
                {
                    for (nint at = 0; at < run; at += Vector128<float>.Count)
                    {
                        Vector128.Load(row + at).Store(result + at);
                    }
                }
            }
        }

        return new Strided(windows, kernelSide * run);
    }

    /// <summary>Replaces a square by its convolution and a ReLU, and returns the new side.</summary>
    public int Rectified<V>(float* square, int side, float* windows)
        where V : unmanaged, ILanes<V>
    {
        int across = OutputSide(side);
        Filters.Rectified<V>(Unfold(square, side, side, windows), across * across, square);
        return across;
    }
}
