using System.Numerics;
using System.Runtime.Intrinsics.X86;

namespace ImageFilters.Tests.Kernels;

public class LanesTests
{
    [Fact]
    public void Exp2IsAccurate() => Assert.All(Enumerable.Range(-6000, 7000), hundredths =>
    {
        float x = hundredths / 100f;
        Assert.Equal(1, Lanes.Exp2<PortableLanes>(x).Sum() / PortableLanes.Count / Math.Pow(2, x), 4e-6);
    });

    [Fact]
    public void Log2IsAccurate() => Assert.All(Enumerable.Range(-500, 1000), step =>
    {
        float x = MathF.Pow(1.01f, step);
        Assert.Equal(Math.Log2(x), Lanes.Log2<PortableLanes>(x).Sum() / PortableLanes.Count, 4e-6);
    });

    /// <summary>The runtime ignores a setting that it does not know, which would make the repeated runs pass without testing anything.</summary>
    [Fact]
    public void TheRunsSettingIsInForce()
    {
        static bool IsSet(string name, string value) => Environment.GetEnvironmentVariable(name) == value;
        Assert.False(IsSet("DOTNET_EnableAVX512", "0") && Lanes.AreWide);
        Assert.False(IsSet("DOTNET_EnableAVX2", "0") && (Avx2.IsSupported || Vector<float>.Count > 4));
        Assert.False(IsSet("DOTNET_PROCESSOR_COUNT", "1") && Environment.ProcessorCount > 1);
    }
}
