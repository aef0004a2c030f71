namespace TopK.Tests.Studies;

public class FingerprintTests
{
    /// <summary>A client that sends text knows its own study in the journal by this.</summary>
    [Theory]
    [InlineData("studies")]
    [InlineData("tests/fixtures/release-1/studies")]
    public void A_study_keeps_its_fingerprint_as_text_and_shares_it_with_no_other(string folder)
    {
        var texts = Directory.GetFiles(RepositoryPath(folder), "*.yaml").Select(File.ReadAllText).Where(text => !text.Contains("code:", StringComparison.Ordinal) && !text.Contains("file:", StringComparison.Ordinal));
        var studies = texts.Select(text => StudyOf(text)).ToList();

        Assert.All(studies, study => Assert.Equal(study.Fingerprint(), StudyOf(StudyJson.Describe(study).ToJsonString()).Fingerprint()));
        Assert.InRange(studies.Select(DefinitionCodec.Fingerprint).Distinct().Count(), Math.Max(2, studies.Distinct().Count()), studies.Count);
    }
}
