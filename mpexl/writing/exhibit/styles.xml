<?xml version="1.0" encoding="UTF-8"?>
<!-- The exhibit's styles. A template's style of the same name wins. Styles and lists refer to each other by name
     here, and get their ids when they are copied into a document. -->
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
  <w:style w:type="paragraph" w:default="1">
    <w:name w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:after="0" w:line="252" w:lineRule="auto"/></w:pPr>
    <w:rPr><w:rFonts w:ascii="Calibri" w:hAnsi="Calibri" w:cs="Calibri"/><w:sz w:val="21"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="Body Text"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="100" w:after="100"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="Title"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="240" w:after="60"/></w:pPr>
    <w:rPr><w:b/><w:color w:val="1F3864"/><w:sz w:val="48"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="Subtitle"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="0" w:after="240"/></w:pPr>
    <w:rPr><w:color w:val="595959"/><w:sz w:val="28"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="heading 1"/><w:basedOn w:val="Normal"/><w:next w:val="Body Text"/><w:qFormat/>
    <w:pPr>
      <w:keepNext/><w:numPr><w:ilvl w:val="0"/><w:numId w:val="headings"/></w:numPr>
      <w:spacing w:before="320" w:after="100"/><w:outlineLvl w:val="0"/>
    </w:pPr>
    <w:rPr><w:b/><w:color w:val="1F3864"/><w:sz w:val="28"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="heading 2"/><w:basedOn w:val="Normal"/><w:next w:val="Body Text"/><w:qFormat/>
    <w:pPr>
      <w:keepNext/><w:numPr><w:ilvl w:val="1"/><w:numId w:val="headings"/></w:numPr>
      <w:spacing w:before="240" w:after="80"/><w:outlineLvl w:val="1"/>
    </w:pPr>
    <w:rPr><w:b/><w:color w:val="1F3864"/><w:sz w:val="23"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="heading 3"/><w:basedOn w:val="Normal"/><w:next w:val="Body Text"/><w:qFormat/>
    <w:pPr>
      <w:keepNext/><w:numPr><w:ilvl w:val="2"/><w:numId w:val="headings"/></w:numPr>
      <w:spacing w:before="180" w:after="60"/><w:outlineLvl w:val="2"/>
    </w:pPr>
    <w:rPr><w:b/><w:color w:val="1F3864"/><w:sz w:val="21"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="caption"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="160" w:after="80"/></w:pPr>
    <w:rPr><w:b/><w:color w:val="1F3864"/><w:sz w:val="18"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="List Bullet"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr>
      <w:numPr><w:ilvl w:val="0"/><w:numId w:val="bullets"/></w:numPr>
      <w:spacing w:before="40" w:after="40"/>
    </w:pPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="Quote"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr>
      <w:keepLines/><w:pBdr><w:left w:val="single" w:sz="24" w:space="8" w:color="BFBFBF"/></w:pBdr>
      <w:spacing w:before="100" w:after="100"/><w:ind w:left="360" w:right="360"/>
    </w:pPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="toc 1"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr>
      <w:spacing w:before="20" w:after="20"/>
    </w:pPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="header"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:rPr><w:color w:val="595959"/><w:sz w:val="17"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph">
    <w:name w:val="footer"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:jc w:val="right"/></w:pPr>
    <w:rPr><w:color w:val="595959"/><w:sz w:val="17"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1">
    <w:name w:val="Exhibit Label"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="240" w:after="80"/></w:pPr>
    <w:rPr><w:b/><w:color w:val="1F3864"/><w:sz w:val="23"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1">
    <w:name w:val="Exhibit Passed"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr>
      <w:pBdr><w:left w:val="single" w:sz="24" w:space="8" w:color="2E7D32"/></w:pBdr>
      <w:shd w:val="clear" w:color="auto" w:fill="E8F3E8"/>
      <w:spacing w:before="120" w:after="160"/><w:ind w:left="220" w:firstLine="0"/>
    </w:pPr>
    <w:rPr><w:sz w:val="24"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1">
    <w:name w:val="Exhibit Not Passed"/><w:basedOn w:val="Exhibit Passed"/><w:qFormat/>
    <w:pPr>
      <w:pBdr><w:left w:val="single" w:sz="24" w:space="8" w:color="B71C1C"/></w:pBdr>
      <w:shd w:val="clear" w:color="auto" w:fill="FBE9E7"/>
    </w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1">
    <w:name w:val="Exhibit Note"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="60" w:after="120"/></w:pPr>
    <w:rPr><w:color w:val="404040"/><w:sz w:val="17"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1">
    <w:name w:val="Exhibit Display"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr>
      <w:spacing w:before="60" w:after="60" w:line="240" w:lineRule="auto"/>
      <w:ind w:left="0" w:right="0" w:firstLine="0"/><w:jc w:val="center"/>
    </w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1">
    <w:name w:val="Exhibit Cell"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr>
      <w:spacing w:before="30" w:after="30" w:line="240" w:lineRule="auto"/>
      <w:ind w:left="0" w:right="0" w:firstLine="0"/><w:jc w:val="left"/>
    </w:pPr>
    <w:rPr><w:rFonts w:ascii="Calibri" w:hAnsi="Calibri"/><w:sz w:val="18"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1">
    <w:name w:val="Exhibit Number"/><w:basedOn w:val="Exhibit Cell"/><w:qFormat/>
    <w:pPr><w:jc w:val="center"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1">
    <w:name w:val="Exhibit Signature"/><w:basedOn w:val="Exhibit Cell"/><w:qFormat/>
    <w:pPr><w:spacing w:before="160" w:after="160" w:line="240" w:lineRule="auto"/></w:pPr>
  </w:style>
  <w:style w:type="character">
    <w:name w:val="Strong"/>
    <w:rPr><w:b/></w:rPr>
  </w:style>
  <w:style w:type="character">
    <w:name w:val="Emphasis"/>
    <w:rPr><w:i/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1">
    <w:name w:val="Exhibit Exponent"/>
    <w:rPr><w:vertAlign w:val="superscript"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1">
    <w:name w:val="Exhibit Index"/>
    <w:rPr><w:vertAlign w:val="subscript"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1">
    <w:name w:val="Exhibit Missing"/>
    <w:rPr><w:shd w:val="clear" w:color="auto" w:fill="FFF2A8"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1">
    <w:name w:val="Exhibit Alert"/>
    <w:rPr><w:b/><w:color w:val="B71C1C"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1">
    <w:name w:val="Exhibit French"/>
    <w:rPr><w:lang w:val="fr-CA"/></w:rPr>
  </w:style>
  <w:style w:type="table" w:customStyle="1">
    <w:name w:val="Exhibit Table"/>
    <w:tblPr>
      <w:tblBorders>
        <w:top w:val="single" w:sz="4" w:space="0" w:color="BFC5CE"/>
        <w:left w:val="single" w:sz="4" w:space="0" w:color="BFC5CE"/>
        <w:bottom w:val="single" w:sz="4" w:space="0" w:color="BFC5CE"/>
        <w:right w:val="single" w:sz="4" w:space="0" w:color="BFC5CE"/>
        <w:insideH w:val="single" w:sz="4" w:space="0" w:color="BFC5CE"/>
        <w:insideV w:val="single" w:sz="4" w:space="0" w:color="BFC5CE"/>
      </w:tblBorders>
      <w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>
    </w:tblPr>
    <w:tblStylePr w:type="firstRow">
      <w:rPr><w:b/></w:rPr>
      <w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="E4E9F2"/></w:tcPr>
    </w:tblStylePr>
  </w:style>
  <w:abstractNum w:abstractNumId="headings">
    <w:multiLevelType w:val="multilevel"/>
    <w:lvl w:ilvl="0">
      <w:start w:val="1"/><w:numFmt w:val="decimal"/><w:lvlText w:val="%1"/><w:lvlJc w:val="left"/>
      <w:pPr><w:ind w:left="567" w:hanging="567"/></w:pPr>
    </w:lvl>
    <w:lvl w:ilvl="1">
      <w:start w:val="1"/><w:numFmt w:val="decimal"/><w:lvlText w:val="%1.%2"/><w:lvlJc w:val="left"/>
      <w:pPr><w:ind w:left="567" w:hanging="567"/></w:pPr>
    </w:lvl>
    <w:lvl w:ilvl="2">
      <w:start w:val="1"/><w:numFmt w:val="decimal"/><w:lvlText w:val="%1.%2.%3"/><w:lvlJc w:val="left"/>
      <w:pPr><w:ind w:left="680" w:hanging="680"/></w:pPr>
    </w:lvl>
  </w:abstractNum>
  <w:abstractNum w:abstractNumId="bullets">
    <w:multiLevelType w:val="singleLevel"/>
    <w:lvl w:ilvl="0">
      <w:start w:val="1"/><w:numFmt w:val="bullet"/><w:lvlText w:val="•"/><w:lvlJc w:val="left"/>
      <w:pPr><w:ind w:left="360" w:hanging="260"/></w:pPr>
    </w:lvl>
  </w:abstractNum>
</w:styles>
