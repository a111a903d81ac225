namespace ImageFilters;

/// <summary>The shape of a blur, also called its point spread function: what became of one point of light.</summary>
/// <param name="side">The width and the height in pixels. It is odd, so that the kernel has a middle pixel.</param>
/// <param name="weights">Row by row. None is negative, and their sum is 1.</param>
internal sealed class BlurKernel(int side, float[] weights)
{
    public int Side => side;

    public ReadOnlySpan<float> Weights => weights;
}
