// Platforms whose subdomains or paths belong to different people, as site patterns. The Public Suffix List has more
// (blogspot.com, github.io), and those need no entry. A run records the patterns that it used, so this list can change.

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Each subdomain is an account. */
const BY_SUBDOMAIN = words(`
  wordpress.com tumblr.com livejournal.com substack.com typepad.com blogs.com medium.com dreamwidth.org weebly.com
  squarespace.com ghost.io micro.blog posterous.com xanga.com blogdrive.com blogsome.com blog-city.com
  blogharbor.com diaryland.com pitas.com deadjournal.com insanejournal.com journalspace.com edublogs.org mu.nu
  blogware.com weblogs.com editthispage.com multiply.com ning.com wikia.com fandom.com wikidot.com wikispaces.com
  pbworks.com pbwiki.com miraheze.org neocities.org nekoweb.org mataroa.blog pika.page bearblog.dev write.as svbtle.com
  beehiiv.com hashnode.dev blot.im omg.lol weblog.lol smol.pub prose.sh atabook.org glitch.me surge.sh gitbooks.io
  gitbook.io readthedocs.org sourceforge.net sourceforge.io sf.net googlecode.com codeplex.com gitee.io coding.me
  itch.io bandcamp.com deviantart.com artstation.com gumroad.com libsyn.com podbean.com smugmug.com bigcartel.com
  jimdo.com jimdofree.com webs.com yolasite.com webnode.com strikingly.com googlepages.com spaces.live.com
  tripod.com homestead.com bravenet.com bravehost.com bravepages.com freeservers.com 50megs.com 8m.com 8k.com 4t.com
  20m.com 0catch.com hypermart.net virtualave.net netfirms.com cjb.net fateback.com topcities.com htmlplanet.com
  iwarp.com itgo.com freeyellow.com simplenet.com proboards.com forumotion.com
  demon.co.uk demon.nl freeserve.co.uk fsnet.co.uk fsbusiness.co.uk force9.co.uk f9.co.uk plus.com u-net.com
  free-online.co.uk free.fr online.fr pagesperso-orange.fr over-blog.com canalblog.com skyrock.com skyblog.com
  hautetfort.com blogg.de twoday.net blogsport.de de.vu altervista.org splinder.com blogfree.net blogia.com
  blogs.sapo.pt blogg.se blogg.no web-log.nl blog.hu blox.pl narod.ru ucoz.ru ucoz.com boom.ru chat.ru diary.ru
  blogfa.com persianblog.ir mihanblog.com blog.ir blogsky.com blogcu.com
  blog*.fc2.com web.fc2.com exblog.jp seesaa.net cocolog-nifty.com jugem.jp hatenablog.com hatenablog.jp
  hatenadiary.org tistory.com egloos.com blogbus.com blogcn.com lofter.com blog.163.com blog.sohu.com pixnet.net xlog.app
`);

/** Each first path segment is an account. */
const BY_PATH = words(`
  github.com gist.github.com raw.githubusercontent.com gitlab.com bitbucket.org codeberg.org gitee.com codepen.io
  huggingface.co kaggle.com medium.com dev.to write.as buttondown.com buttondown.email tinyletter.com patreon.com
  ko-fi.com linktr.ee about.me twitter.com mobile.twitter.com x.com facebook.com instagram.com pinterest.com myspace.com
  vk.com t.me weibo.com soundcloud.com twitch.tv behance.net dribbble.com deviantart.com slideshare.net speakerdeck.com
  meetup.com feeds.feedburner.com xanga.com freewebs.com
  members.aol.com hometown.aol.com users.aol.com journals.aol.com members.tripod.com members.xoom.com
  members.fortunecity.com members.lycos.co.uk members.nbci.com members.home.net members.shaw.ca homepage.mac.com
  web.mac.com web.me.com homepage.ntlworld.com homepages.tesco.net homepage.virgin.net freespace.virgin.net
  myweb.tiscali.co.uk community.webtv.net www3.sympatico.ca mysite.verizon.net perso.wanadoo.fr perso.orange.fr
  perso.club-internet.fr home.t-online.de home.arcor.de people.freenet.de digilander.libero.it users.skynet.be
  radio.weblogs.com blogs.salon.com blogs.msdn.com weblogs.asp.net groups.msn.com spaces.msn.com users.livejournal.com
  community.livejournal.com ameblo.jp d.hatena.ne.jp blog.livedoor.jp blog.goo.ne.jp plaza.rakuten.co.jp
  blogs.yahoo.co.jp geocities.jp note.com qiita.com zenn.dev blog.naver.com cafe.naver.com blog.daum.net blog.csdn.net
  cnblogs.com hi.baidu.com space.bilibili.com yuque.com
`);

/** Of the patterns for one host, the first that matches counts. */
const OTHERS = words(`
  geocities.com/*/# geocities.com/*/*/# geocities.com/* *.geocities.com/* geocities.co.jp/*/# geocities.co.jp/*
  angelfire.com/*/* fortunecity.com/*/*/# ourworld.compuserve.com/homepages/* livejournal.com/users/*
  livejournal.com/community/* sites.google.com/site/* sites.google.com/view/* groups.google.com/g/*
  groups.google.com/group/* groups.yahoo.com/group/* code.google.com/p/* sourceforge.net/projects/*
  youtube.com/user/* youtube.com/channel/* youtube.com/c/* reddit.com/r/* reddit.com/user/* flickr.com/photos/*
  linkedin.com/in/* linkedin.com/company/* bsky.app/profile/* etsy.com/shop/* jianshu.com/u/* zhihu.com/people/*
  blog.sina.com.cn/u/* wretch.cc/blog/* */@*
`);

export const LISTED_PLATFORMS: readonly string[] = [
  ...BY_SUBDOMAIN.map((host) => `*.${host}`),
  ...BY_PATH.map((host) => `${host}/*`),
  ...OTHERS,
];
