namespace ImageFilters.Tests.Kernels;

public class BrisqueTests
{
    private const string Model = "svm_type epsilon_svr\nkernel_type rbf\ngamma 0.05\ntotal_sv 2\nrho -10\nSV\n3 1:0.5 36:-1\n-1 2:0.25 \n";

    private static readonly string Ranges = "x\n-1 1\n" + string.Concat(Enumerable.Range(1, 36).Select(index => $"{index} 0 2\n"));

    [CorpusFact]
    public void MatchesTheMatlabRelease()
    {
        var model = new BrisqueModel(File.ReadAllText($"{Pictures.Corpus}/brisque/allrange"), File.ReadAllText($"{Pictures.Corpus}/brisque/allmodel"));
        Assert.All(new[] { ("I03", 94.642), ("I04", -0.108), ("I06", 0.993) }, row =>
            Assert.Equal(row.Item2, model.Score(Pictures.Load($"{Pictures.Corpus}/metric-calibration/{row.Item1}-dist.png")).Value, 0.02));
    }

    [Fact]
    public void TheScoreIsTheKernelSumOfTheScaledFeatures()
    {
        RasterImage image = Pictures.Load("golden/colour.png");
        double[] x = [.. BrisqueFeatures.Of(image, null).Select(feature => feature - 1)];
        double Kernel(params (int Index, double Value)[] point) => Math.Exp(-0.05 * x.Select((value, i) => Math.Pow(value - Array.Find(point, p => p.Index == i + 1).Value, 2)).Sum());
        Assert.Equal(3 * Kernel((1, 0.5), (36, -1)) - Kernel((2, 0.25)) + 10, new BrisqueModel(Ranges.Replace("\n", "\r\n", StringComparison.Ordinal), Model).Score(image).Value, 1e-9);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(40, 30)]
    public void ABlackPictureHasNoScore(int width, int height) => Assert.Null(new BrisqueModel(Ranges, Model).Score(Pictures.Draw(width, height, 3, (_, _, _) => 0)));

    [Theory]
    [InlineData("1:0.5", "1:half", "allmodel, line 7: 'half' is not a number.")]
    [InlineData("36:-1", "37:-1", "allmodel, line 7: '37:-1' is not the next index:value.")]
    [InlineData("-1 2:0.25 \n", "", "allmodel, line 7: the file ends after 1 support vectors, but its header promises 2.")]
    [InlineData("rbf", "linear", "allmodel, line 2: the kernel is not rbf.")]
    [InlineData("gamma 0.05\n", "", "allmodel, line 5: the header has no gamma.")]
    [InlineData("\n3 0 2", "\n3 2 2", "allrange, line 5: it is not the number 3, a low and a higher value.")]
    public void DamageIsReportedWithItsLine(string whole, string damaged, string message) => Assert.Equal(message, Assert.Throws<FormatException>(
        () => new BrisqueModel(Ranges.Replace(whole, damaged, StringComparison.Ordinal), Model.Replace(whole, damaged, StringComparison.Ordinal))).Message);
}
